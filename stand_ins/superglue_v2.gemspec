# frozen_string_literal: true

# Satisfies Superglue 2's dependency on props_template (~> 1.0.0.alpha). It has no code:
# `require "props_template"` finds the file in props_template_rs.
Gem::Specification.new do |spec|
  spec.name = "props_template"
  spec.version = "1.0.0"
  spec.summary = "Stands in for props_template, so that Superglue 2 runs on props_template_rs"
  spec.authors = ["The props_template_rs contributors"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.metadata["props_template_rs_fragment_format"] = "superglue_v2"
  spec.metadata["rubygems_mfa_required"] = "true"

  spec.add_dependency "props_template_rs", ">= 0.1"
end
