# frozen_string_literal: true

require_relative "../../analysis/outline"

module Props
  # The methods that a page may call on the rows of its loops, as far as its sources show.
  # @api private
  module LoopedNames
    # Besides a block that takes a row, these give each row to a partial.
    LOOP_WORDS = %w[array! collection as].freeze

    # These go on from an association to a query of their own.
    QUERY_WORDS = %w[where order limit joins includes find find_by sum maximum minimum average].freeze

    class << self
      # +sources+ are those of the page and of its partials. A row is a block's parameter or a partial's local.
      def in(sources)
        nodes = sources.flat_map { |source| Outline.nodes_in(source) }
        return [] if nodes.none? { |node| loop?(node) }

        calls = nodes.select(&:call?)
        narrowed = calls.select { |call| QUERY_WORDS.include?(call.text) }.map(&:receiver)
        (calls - narrowed).filter_map(&:chain).select { |chain| on_row?(*chain) }.map(&:last)
      end

      private

      def on_row?(root, *readers) = readers.any? && !root.start_with?("@") && root != "json"

      def loop?(node)
        return LOOP_WORDS.include?(node.text) if node.kind == :symbol

        node.call? && (LOOP_WORDS.include?(node.text) || (node.block && (node.arguments.any? || walks?(node))))
      end

      def walks?(call) = call.receiver && call.receiver.variable != "json"
    end
  end
end
