# frozen_string_literal: true

require_relative "dependencies"
require_relative "errors"
require_relative "foreign_error"
require_relative "json_text"

# A precompiled gem holds one library for each Ruby version, and a gem that was built here holds just one.
version = RUBY_VERSION[/\A\d+\.\d+/]
library = ["props_template_rs/#{version}/props_template_rs", "props_template_rs/props_template_rs"].find do |path|
  $LOAD_PATH.resolve_feature_path(path)
end

unless library
  built = Dir.glob("*.*/", base: File.expand_path("../props_template_rs", __dir__)).map(&:chop).sort
  problem = "This precompiled props_template_rs is for Ruby #{built.join(", ")}, not #{version}. Upgrade it, " \
            "or build it from source with Rust: add force_ruby_platform: true to its line in the Gemfile."
  problem = "props_template_rs has no extension yet. In a checkout, run bin/setup." if built.empty?
  raise Props::ForeignError.of(LoadError, problem)
end

require library

module Props
  module Native
    # What `Props.raw` returns.
    class Raw
      # For when it stands inside an object whose own `as_json` converts its parts.
      def as_json(_options = nil) = JsonText.parse(to_s)

      def to_json(*) = to_s

      # It cannot change, so it is its own copy.
      def dup = self

      def clone(**) = self

      def ==(other) = other.is_a?(Raw) && other.to_s == to_s
      alias eql? ==

      def hash = [Raw, to_s].hash

      def _dump(_depth) = to_s

      def self._load(text) = parse(text.dup.force_encoding(Encoding::UTF_8))
    end
  end
end
