# frozen_string_literal: true

require_relative "../../analysis/outline"

module Props
  # The methods that a page may call on the rows of its loops, as far as its sources show.
  # @api private
  module LoopedNames
    # Besides a block that takes a row, these give each row to a partial.
    LOOP_WORDS = %w[array! collection as].freeze

    class << self
      # +sources+ are those of the page and of its partials. A row is a block's parameter or a partial's local.
      def in(sources)
        nodes = sources.flat_map { |source| Outline.nodes_in(source) }
        return [] if nodes.none? { |node| loop?(node) }

        chains = nodes.select(&:call?).filter_map(&:chain).reject { |root, *| root.start_with?("@") || root == "json" }
        chains.select { |chain| chain.size > 1 }.map(&:last)
      end

      private

      def loop?(node)
        return LOOP_WORDS.include?(node.text) if node.kind == :symbol

        node.call? && (LOOP_WORDS.include?(node.text) || (node.block && (node.arguments.any? || walks?(node))))
      end

      def walks?(call) = call.receiver && call.receiver.variable != "json"
    end
  end
end
