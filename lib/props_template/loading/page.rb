# frozen_string_literal: true

require_relative "../analysis/outline"
require_relative "../analysis/template_family"

module Props
  module Loading
    # What is known about one page from one request to the next, until Rails reloads its views.
    # @api private
    class Page
      # The builders' methods and options that cache.
      CACHE_WORDS = %w[cache! cache_if! cache_root! cache cached].freeze

      def self.of(template, lookup) = TemplateFamily.remember(:loading, template, lookup) { new }

      # By the name of each Place, its Rest, the bytes in one of its rows, and where its query's values come from.
      attr_reader :rests, :row_sizes, :sources

      # For a cache that no source shows, such as a helper's.
      attr_writer :caches

      def initialize
        @rests = Concurrent::Map.new
        @row_sizes = Concurrent::Map.new
        @sources = Concurrent::Map.new
        @caches = nil
      end

      # Whether +template+ or one of its partials may cache.
      def caches?(template, lookup)
        return @caches unless @caches.nil?

        sources = TemplateFamily.new(template, lookup).members.map(&:last)
        @caches = sources.any? { |source| Outline.nodes_in(source).any? { |node| cache?(node) } }
      end

      private

      def cache?(node)
        CACHE_WORDS.include?(node.text) && (node.call? ? node.receiver&.text != "Rails" : node.kind == :symbol)
      end
    end
  end
end
