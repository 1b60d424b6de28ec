# frozen_string_literal: true

require "rake/extensiontask"
require "rubygems/package_task"

gemspec = Gem::Specification.load("props_template_rs.gemspec")
Gem::PackageTask.new(gemspec).define

configure = lambda do |extension|
  extension.lib_dir = "lib/props_template_rs"
  extension.source_pattern = "{.,../props_compiler,../props_engine}/{*.{rb,rs,toml},src/**/*.rs}"
end

if ENV.key?("RUBY_TARGET")
  require "rb_sys/extensiontask"
  RbSys::ExtensionTask.new("props_template_rs", gemspec, &configure)
else
  # One build folder for the extension, the tests and clippy.
  ENV["CARGO_TARGET_DIR"] ||= File.expand_path("target")
  Rake::ExtensionTask.new("props_template_rs", gemspec, &configure)
end
