# frozen_string_literal: true

require_relative "../support/packaging"

# The examples share one clone and its compiled extension, as the applications of one machine do.
RSpec.describe "a Gemfile with a git URL", :packaging do
  include Packaging

  before(:context) do
    project = copy_of_project
    run!("git init -q && git add . && git -c user.name=spec -c user.email=spec@example.com commit -qm gem",
         chdir: project)
    @url = "file://#{project}"
  end

  # A gem with the name and the dependency of a real one.
  def local_gem(name, version, pin: nil, code: 'require "props_template"')
    write("#{name}-#{version}/lib/#{name}.rb", code)
    folder = File.dirname(write("#{name}-#{version}/#{name}.gemspec", <<~RUBY))
      Gem::Specification.new(#{name.inspect}, #{version.inspect}) do |spec|
        spec.summary = spec.author = "spec"
        #{"spec.add_dependency 'props_template', #{pin.inspect}" if pin}
      end
    RUBY
    "gem #{name.inspect}, path: #{folder.inspect}"
  end

  def boot_with(*lines)
    gemfile = write("app/Gemfile", ["gem 'railties', require: false", *lines].join("\n"))
    FileUtils.rm_f("#{gemfile}.lock")
    env = gem_env.merge("BUNDLE_GEMFILE" => gemfile)
    run!("bundle", "install", env:)
    boot("bundle", "exec", env: env.merge("BUNDLE_FROZEN" => "true"))
  end

  def ours = "gem 'props_template_rs', git: #{@url.inspect}"

  def stand_in(version) = "gem 'props_template', #{version.inspect}, git: #{@url.inspect}"

  it "renders in a plain application" do
    expect(boot_with(ours)).to match(rendered)
  end

  { "1.1.1" => ["~> 0.37", "0.38.0", "superglue_v1"], "2.0.0" => ["~> 1.0.0.alpha", "1.0.0", "superglue_v2"] }
    .each do |version, (pin, stand_in_version, fragment_format)|
    it "stands in for Superglue #{version}, in any order" do
      superglue = [local_gem("superglue", version, pin:), local_gem("form_props", "0.2.2", pin: ">= 0.30.0")].join("\n")
      [superglue, ours, stand_in(stand_in_version)].permutation do |lines|
        expect(boot_with(*lines)).to match(rendered(fragment_format))
      end
    end
  end

  it "takes the lines that the conflict message gives" do
    lines = Props::Conflict::MESSAGE[/^ *gem .*/m].gsub("URL", @url.inspect)
    expect(boot_with(local_gem("superglue", "1.1.1", pin: "~> 0.37"), lines)).to match(rendered("superglue_v1"))
  end

  it "stops the boot beside the Ruby gem, in either order" do
    ruby_gem = local_gem("props_template", "1.0.0", code: "module Props; class ExtensionManager; end; end")
    [ours, ruby_gem].permutation do |lines|
      expect(boot_with(*lines)).to match([include("cannot run beside", 'gem "props_template", "0.38.0"')])
    end
  end
end
