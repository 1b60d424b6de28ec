# frozen_string_literal: true

# These start an application outside the bundle, where the system's jbuilder gem can be loaded.
RSpec.describe "the Jbuilder switch" do
  def boot(libraries, script, setup: "")
    program = <<~RUBY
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
    load_path = $LOAD_PATH.map { "-I#{_1}" }
    output = Dir.mktmpdir("switch", Rails.root) { |root| run!(RbConfig.ruby, *load_path, "-e", program, chdir: root) }
    output.lines(chomp: true).grep(/\A(props_temp|=> )/)
  end

  let(:which) { "show 'json.by Kernel.instance_method(:class).bind_call(json).name'" }

  before { skip "The jbuilder gem is not installed." unless attempt(RbConfig.ruby, "-e", "gem 'jbuilder'").last }

  it "changes nothing until it is required" do
    expect(boot("jbuilder props_template", which)).to eq(['=> {"by":"JbuilderTemplate"}'])
  end

  ["props_template/jbuilder", "jbuilder props_template/jbuilder", "props_template/jbuilder jbuilder"].each do |order|
    it "takes over with #{order}" do
      expect(boot(order, which)).to eq(['=> {"by":"Props::Jbuilder::Template"}'])
    end
  end

  it "follows the gem's settings, takes its builders as values, and raises its errors" do
    lines = boot("jbuilder props_template/jbuilder", <<~RUBY)
      Jbuilder.key_format camelize: :lower
      Jbuilder.ignore_nil
      (Jbuilder.respond_to?(:deep_format_keys) ? Jbuilder : Props::Jbuilder).deep_format_keys # Jbuilder 2.11 added it.
      show "json.a_b({c_d: 1}); json.e nil; json.f_g Jbuilder.new { _1.h_i 2 }; json.merge! Jbuilder.new { _1.j 3 }"
      show "json.array! [1]; json.a 1"
    RUBY
    expect(lines).to eq(['=> {"aB":{"cD":1},"fG":{"hI":2},"j":3}', "=> Jbuilder::ArrayError"])
  end

  describe "with a patch" do
    def engines(patch, *sources, late: false)
      shows = sources.map { "show #{"#{_1}; json.by CLASS_OF[binding]".inspect}" }
      # Handing on `json` itself would count as a call of any method.
      class_of = "CLASS_OF = -> { Kernel.instance_method(:class).bind_call(_1.local_variable_get(:json)).name }"
      script = "#{class_of}; #{"show 'json.a 1'; #{patch}" if late}; #{shows.join(";")}"
      lines = boot("jbuilder props_template/jbuilder", script, setup: late ? "" : patch)
      lines.grep(/"by"/).map { _1.include?("JbuilderTemplate") ? :gem : :ours }
    end

    it "runs a view that calls an added method on the gem, and says why once" do
      patch = "JbuilderTemplate.class_eval { def pages!(count) = set!(:pages, count) }"
      expect(boot("jbuilder props_template/jbuilder", "2.times { show 'json.pages! 1' }", setup: patch))
        .to match([/on the jbuilder gem, because JbuilderTemplate#pages! \(-e:2\) patches/, *['=> {"pages":1}'] * 2])
    end

    {
      "JbuilderTemplate.class_eval { def pages!(_) = nil }" => ["json.a { |j| j.pages! 1 }", "json.a 1"],
      "Jbuilder.include(Module.new { def pages(_) = nil })" => ["json.pages 1", "json.a 1"],
      "JbuilderTemplate.prepend(Module.new { private def _cache_key(*) = super })" =>
        ["json.cache_if!(false, 1) { json.a 1 }", "json.a 1"],
      "Jbuilder.class_eval { private def _extract_method_values(*) = nil }" => ["json.a 1, :abs", "json.a 1"],
      "Jbuilder.prepend(Module.new { private def _set_value(*) = super })" => ["json.a 1"],
      "JbuilderTemplate.singleton_class.prepend(Module.new { def new(*) = super })" => ["json.a 1"],
      "ActiveSupport.json_encoder = Class.new(ActiveSupport.json_encoder)" => ["json.a 1"],
      "Integer.class_eval { def as_json(*) = self }" => ["json.a 1"],
      "nil" => ["json.a 1; json.attributes!.clear", "json.a 1"]
    }.each do |patch, sources|
      it "gives up only the views that #{patch} can affect, at boot or later" do
        expect([false, true].map { |late| engines(patch, *sources, late:) })
          .to all(eq(%i[gem ours].first(sources.size)))
      end
    end

    it "sees a method that is added to a module after that was prepended" do
      expect(engines("JbuilderTemplate.prepend(M = Module.new); show 'json.a 1'; M.define_method(:target!) { super() }",
                     "json.a 1", late: true)).to eq([:gem])
    end

    it "reads the view's partials, named or not, before it chooses" do
      setup = <<~RUBY
        JbuilderTemplate.class_eval { def pages!(count) = set!(:pages, count) }
        FileUtils.mkdir_p("app/views/parts")
        File.write("app/views/parts/_outer.json.jbuilder", "json.partial! 'parts/inner'")
        File.write("app/views/parts/_inner.json.jbuilder", "json.pages! 2")
      RUBY
      script = %(show "json.partial! 'parts/outer'"; show "json.partial! 'renni/strap'.reverse")
      expect(boot("jbuilder props_template/jbuilder", script, setup:).grep(/\A=>/)).to eq(['=> {"pages":2}'] * 2)
    end

    it "leaves compiling to a patched handler" do
      patch = "JbuilderHandler.singleton_class.prepend(Module.new { def call(view, source) = super(view, 'json.b 2') })"
      expect(boot("jbuilder props_template/jbuilder", "show 'json.a 1'", setup: patch).last).to eq('=> {"b":2}')
    end
  end

  it "passes for one of the gem's builders" do
    expect(boot("jbuilder props_template/jbuilder", "show 'json.a [Jbuilder === json, JbuilderTemplate === json]'"))
      .to eq(['=> {"a":[true,true]}'])
  end

  it "gives Oj's bytes in its Rails mode" do
    skip "Oj is not installed." unless attempt(RbConfig.ruby, "-e", "require 'oj'").last
    script = "Oj.optimize_rails; show 'json.a [0.1 + 0.2, 1e20, Time.utc(2000), BigDecimal(1)]'"
    expect(boot("oj jbuilder props_template/jbuilder", script)).to eq(boot("oj jbuilder", script))
  end
end
