# frozen_string_literal: true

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
        # Whether +node+ is code that may run anywhere else.
        def closure?(node) = node.kind == :lambda || (node.call? && node.block && MAKING_CLOSURES.include?(node.text))

        # Whether +node+ calls the view's own `render`.
        def render?(node) = node.call? && node.text == "render" && !node.receiver

        # The partial that +node+ names, if it is the option `partial:`, or a call of `with.partial` or `render`.
        def partial_in(node)
          return partial_name(node.children.last) if node.kind == :pair && node.children.first.text == "partial"
          return unless node.call? && (node.text == "partial" || render?(node)) && node.arguments.any?

          partial_name(node.arguments.first) unless node.arguments.first.kind == :hash
        end

        def partial_name(node)
          node = node.children.first || node if node.kind == :array
          node.kind == :string ? node.text : ANY_PARTIAL
        end
      end

      def initialize(node, dialect)
        @node = node
        @dialect = dialect
      end

      def name = @node.text

      def block = @node.block

      def sets_key? = name == "set!" || !(name.end_with?("!") || (name == "call" && @dialect == :jbuilder))

      # nil if it is computed.
      def key = name == "set!" ? literal(@node.arguments.first) : name

      # The arguments that follow the key.
      def values = name == "set!" ? @node.arguments.drop(1) : @node.arguments

      # The attributes that follow an object or a collection. One that is computed is nil.
      def attributes = values.drop(1).reject { |node| options?(node) }.map { |node| literal(node) }

      # Whether any of +words+ is among its options.
      def option?(words) = options.any? { |node| words.include?(node.text) }

      # Whether what it renders may come from the cache.
      def cached? = CACHE_WORDS.include?(name) || option?(CACHE_WORDS) || hidden_options?

      # The names of the partials that it may render.
      def partials
        return [BuilderCall.partial_name(values.first)] if name == "partial!" && values.any? && !options?(values.first)

        named = options.filter_map { |node| BuilderCall.partial_in(node) }
        named.empty? && hidden_options? ? [ANY_PARTIAL] : named
      end

      # The block's parameter, if that is given the builder.
      def builder_parameter
        return unless block&.kind == :block && (YIELDING_BUILDER.include?(name) || (sets_key? && values.empty?))

        block.children.first.children.find { |node| node.kind == :parameter }&.text
      end

      private

      def literal(node) = (node.text if node && (node.kind in :string | :symbol))

      def options = values.select { |node| options?(node) }.flat_map(&:nodes)

      def options?(node) = node.kind == :hash || (node.call? && (node.receiver ? options?(node.receiver) : with?(node)))

      def with?(node) = node.text == "with"

      # Whether it may be given options that the source does not spell out.
      def hidden_options?
        return values.any? { |node| splats?(node) } || values.first&.kind == :read if name == "partial!"
        return false unless sets_key? || name == "array!"

        values.drop(1).any? { |node| options?(node) ? splats?(node) : !PLAIN_ARGUMENTS.include?(node.kind) }
      end

      def splats?(node) = node.kind == :hash && node.children.any? { |part| part.kind == :splat }
    end
  end
end
