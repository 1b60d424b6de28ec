# frozen_string_literal: true

require "set"

module Props
  module Keys
    # One call on the builder in a view's Outline, in either dialect.
    # @api private
    class BuilderCall
      # A partial whose name is not in the source. As a pattern, it finds every partial.
      ANY_PARTIAL = "*/*"

      YIELDING_BUILDER = %w[child! cache! cache_if!].freeze
      CACHE_WORDS = %w[cache cached cache! cache_if! cache_root!].freeze
      MAKING_CLOSURES = %w[lambda proc new].freeze
      PLAIN_ARGUMENTS = %i[symbol string array splat].freeze

      class << self
        # The variables that hold the builder somewhere under +root+: `json`, and the `j` of `json.author { |j| }`.
        def builders(root)
          root.nodes.each_with_object(Set["json"]) do |node, names|
            name = new(node).builder_parameter if on?(node, names)
            names << name if name
          end
        end

        # Whether +node+ is a call on one of +builders+.
        def on?(node, builders) = node.call? && builders.include?(node.receiver&.variable)

        # Whether +node+ is code that may run anywhere else.
        def closure?(node) = node.kind == :lambda || (node.call? && node.block && MAKING_CLOSURES.include?(node.text))

        # The partial that +node+ names, if it is the option `partial:` or a call of `with.partial`.
        def partial_in(node)
          return partial_name(node.children.last) if node.kind == :pair && node.children.first.text == "partial"

          partial_name(node.arguments.first) if node.call? && node.text == "partial" && node.arguments.any?
        end

        def partial_name(node)
          node = node.children.first || node if node.kind == :array
          node.kind == :string ? node.text : ANY_PARTIAL
        end
      end

      def initialize(node)
        @node = node
      end

      def name = @node.text

      def block = @node.block

      def sets_key? = name == "set!" || !(name.end_with?("!") || name == "call")

      # nil if it is computed.
      def key = name == "set!" ? literal(@node.arguments.first) : name

      # The arguments that follow the key.
      def values = name == "set!" ? @node.arguments.drop(1) : @node.arguments

      # The attributes that follow an object or a collection. One that is computed is nil.
      def attributes = values.drop(1).reject { |node| options?(node) }.map { |node| literal(node) }

      # Whether any of +words+ is among its options.
      def option?(words)
        values.select { |node| options?(node) }.flat_map(&:nodes).any? { |node| words.include?(node.text) }
      end

      def cached? = CACHE_WORDS.include?(name) || option?(CACHE_WORDS)

      # The names of the partials that it may render.
      def partials
        named = values.flat_map(&:nodes).filter_map { |node| BuilderCall.partial_in(node) }
        return named | [ANY_PARTIAL] if hidden_options?
        return named unless name == "partial!" && values.any? && !options?(values.first)

        [BuilderCall.partial_name(values.first)]
      end

      # The block's parameter, if that is given the builder.
      def builder_parameter
        return unless block&.kind == :block && (YIELDING_BUILDER.include?(name) || (sets_key? && values.empty?))

        block.children.first.children.find { |node| node.kind == :parameter }&.text
      end

      private

      def literal(node) = (node.text if node && (node.kind in :string | :symbol))

      def options?(node) = node.kind == :hash || (node.call? && (node.receiver ? options?(node.receiver) : with?(node)))

      def with?(node) = node.text == "with"

      # Whether it may be given options that the source does not spell out.
      def hidden_options?
        return false unless sets_key? || name == "array!"

        values.drop(1).any? do |node|
          options?(node) ? node.children.any? { |part| part.kind == :splat } : !PLAIN_ARGUMENTS.include?(node.kind)
        end
      end
    end
  end
end
