# frozen_string_literal: true

# Installs the gem outside the checkout, and renders a view with what was installed.
module Packaging
  # Prints a view's JSON, the fragment format, whether Oj is loaded, and where the extension came from.
  APPLICATION = <<~RUBY
    %w[logger rails action_controller/railtie].each { |name| require name }
    defined?(Bundler) && ENV["BUNDLE_GEMFILE"] ? Bundler.require : require("props_template_rs")
    Class.new(Rails::Application) { config.eager_load = false; config.logger = Logger.new(nil) }.initialize!
    puts ActionController::Base.render(inline: "json.sum 1 + 1", type: :props), Props.config.fragment_format
    puts Gem.loaded_specs.key?("oj"), $LOADED_FEATURES.grep(/props_template_rs\\.(so|bundle)/)
  RUBY

  def scratch = @scratch ||= Dir.mktmpdir("install", Rails.root)

  def write(path, text)
    File.join(scratch, path).tap { |file| FileUtils.mkdir_p(File.dirname(file)) && File.write(file, text) }
  end

  # The files that a release has, in a folder of their own.
  def copy_of_project(*extra)
    files = Gem::Specification.load("#{Processes::PROJECT}/props_template_rs.gemspec").files
    files += Dir.glob(["*.gemspec", "stand_ins/*", *extra], base: Processes::PROJECT)
    files.each { |file| write("project/#{file}", File.read(File.join(Processes::PROJECT, file))) }
    File.join(scratch, "project")
  end

  def gem_env
    installed = run!("gem", "env", "gempath").strip
    { "GEM_HOME" => "#{scratch}/gems", "GEM_PATH" => "#{scratch}/gems:#{installed}", "CARGO_TARGET_DIR" => nil }
  end

  def path_without_cargo = ENV.fetch("PATH").split(":").reject { File.exist?("#{_1}/cargo") }.join(":")

  def boot(*prefix, env: gem_env)
    script = write("app/boot.rb", APPLICATION)
    output, succeeded = attempt(*prefix, RbConfig.ruby, script, env:, chdir: File.dirname(script))
    succeeded ? output.lines(chomp: true).last(4) : [output]
  end

  def rendered(format = "superglue_v2") = ['{"sum":2}', format, "false", start_with("#{scratch}/gems")]
end
