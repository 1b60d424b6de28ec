# frozen_string_literal: true

require_relative "lib/props_template/version"

Gem::Specification.new do |spec|
  spec.name = "props_template_rs"
  spec.version = Props::VERSION
  spec.summary = "Fast JSON views for Rails: props_template's and Jbuilder's views on a Rust engine"
  spec.description = "A drop-in replacement for thoughtbot's props_template. Writing, digging, deferment, " \
                     "fragments and cache assembly run natively."
  spec.authors = ["The props_template_rs contributors"]
  spec.license = "MIT"
  spec.metadata["changelog_uri"] = "https://www.rubydoc.info/gems/props_template_rs/file/CHANGELOG.md"
  spec.metadata["rubygems_mfa_required"] = "true"
  spec.required_ruby_version = ">= 3.1"

  spec.files = Dir.glob(
    %w[
      Cargo.{toml,lock} CHANGELOG.md LICENSE README.md docs/* lib/**/*.{rb,rake,tt,props} sig/**/*.rbs
      ext/*/{Cargo.toml,build.rs,*.rb} ext/*/src/**/*.rs
    ], base: __dir__
  )
  spec.extensions = ["ext/props_template_rs/extconf.rb"]

  spec.add_dependency "actionview", ">= 6.1", "< 9"
  spec.add_dependency "activesupport", ">= 6.1", "< 9"
end
