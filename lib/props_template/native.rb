# frozen_string_literal: true

# A precompiled gem holds one library for each Ruby version.
begin
  require "props_template_rs/#{RUBY_VERSION[/\A\d+\.\d+/]}/props_template_rs"
rescue LoadError
  require "props_template_rs/props_template_rs"
end

module Props
  module Native
    # What `Props.raw` returns.
    class Raw
      # For when it stands inside an object whose own `as_json` converts its parts.
      def as_json(_options = nil) = JSON.parse(to_s, max_nesting: false)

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
