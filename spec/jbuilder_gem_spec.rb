# frozen_string_literal: true

# These start an application outside the bundle, where the system's jbuilder gem can be loaded.
RSpec.describe "the Jbuilder switch" do
  def boot(libraries, script, setup: "")
    Dir.mktmpdir("switch", Rails.root) do |root|
      run!(RbConfig.ruby, *$LOAD_PATH.map do
                            "-I#{_1}"
                          end, "-e", <<~RUBY, chdir: root).lines(chomp: true).grep(/\A(props_temp|=> )/)
                            %w[logger rails action_controller/railtie action_view/railtie #{libraries}].each { |name| require name }
                            #{setup}
                            Class.new(Rails::Application) { config.eager_load = false; config.logger = Logger.new($stdout, formatter: proc { "\#{_4}\n" }) }.initialize!
                            def show(source)
                              puts "=> \#{ActionController::Base.render(inline: source, type: :jbuilder)}"
                            rescue NotImplementedError, ActionView::Template::Error => e
                              puts "=> \#{(e.cause || e).class}"
                            end
                            #{script}
                          RUBY
    end
  end

  let(:which) { "show 'json.by Kernel.instance_method(:class).bind_call(json).name'" }

  before { skip "The jbuilder gem is not installed." unless attempt(RbConfig.ruby, "-e", "gem 'jbuilder'").last }

  it "changes nothing until it is required" do
    expect(boot("jbuilder props_template", which)).to eq(['=> {"by":"JbuilderTemplate"}'])
  end

  ["props_template/jbuilder", "jbuilder props_template/jbuilder",
   "props_template/jbuilder jbuilder"].each do |libraries|
    it("takes over with #{libraries}") {
      expect(boot(libraries, which)).to eq(['=> {"by":"Props::Jbuilder::Template"}'])
    }
  end

  it "follows the gem's settings, takes its builders as values, and raises its errors" do
    expect(boot("jbuilder props_template/jbuilder",
                <<~RUBY)).to eq(['=> {"aB":{"cD":1},"fG":{"hI":2},"j":3}', "=> Jbuilder::ArrayError"])
                  Jbuilder.key_format camelize: :lower
                  Jbuilder.ignore_nil
                  (Jbuilder.respond_to?(:deep_format_keys) ? Jbuilder : Props::Jbuilder).deep_format_keys # Jbuilder 2.11 added it.
                  show "json.a_b({c_d: 1}); json.e nil; json.f_g Jbuilder.new { _1.h_i 2 }; json.merge! Jbuilder.new { _1.j 3 }"
                  show "json.array! [1]; json.a 1"
                RUBY
  end

  it "says at boot what another gem has added, and refuses to write it as a key" do
    patch = "JbuilderTemplate.class_eval { def paginate!(_) = nil }"
    expect(boot("jbuilder props_template/jbuilder", "show 'json.paginate! 1'", setup: patch))
      .to match([/defines paginate! on Jbuilder's builder/, "=> NotImplementedError"])
  end
end
