# frozen_string_literal: true

require "set"

module Props
  module Types
    # The code of one view or method, with what holds for a variable all through it.
    # @api private
    class Body
      CHANGING = /\A(<<|\[\]=|\w+[=!]|append|clear|concat|delete\w*|fill|insert|keep_if|pop|prepend|push|replace|shift|
                    store|unshift|update)\z/x

      PARTS = %w[[] dig fetch first last values].freeze

      attr_reader :root, :nodes

      def initialize(root)
        @root = root
        @nodes = root.nodes
        @calls = @nodes.select(&:call?).reject { |call| call.receiver&.variable == "json" }
      end

      # The methods that are called on the variable +name+.
      def calls_on(name)
        @calls_on ||= @calls.group_by { |call| call.receiver&.variable }
        @calls_on.fetch(name, []).map(&:text)
      end

      def mentions?(name) = (@mentioned ||= @nodes.filter_map(&:variable).to_set).include?(name)

      def assignments(name) = (@assignments ||= @nodes.select { _1.kind == :assign }.group_by(&:text)).fetch(name, [])

      # Whether an Array, a Hash or a String in the variable +name+ may be changed in place. Two variables may share one
      # object, so a change to any counts.
      def changes?(name)
        @changes = changing_in?(@calls) if @changes.nil?
        @reached ||= handed_on(@calls) + @calls.select { changes_items?(_1) }.filter_map { holder(_1.receiver) }
        @changes || @reached.include?(name)
      end

      # Whether the block of +call+ may change what it is given.
      def changes_items?(call)
        return false unless call.receiver && call.block&.kind == :block

        inside = call.block.nodes & @calls
        changing_in?(inside) || handed_on(inside).intersect?(call.block.children.first.nodes.map(&:text))
      end

      # Whether a lambda assigns the variable +name+, which may then happen at any time.
      def unsteady?(name)
        @unsteady ||= @nodes.filter_map { |node| lambda_body(node) }.flat_map do |body|
          body.nodes.select { |node| node.kind == :assign }.map(&:text) - body.children.first.children.map(&:text)
        end
        @unsteady.include?(name)
      end

      private

      def changing?(name) = name.match?(CHANGING) && [Array, Hash, String].any? { |type| type.method_defined?(name) }

      def changing_in?(calls) = calls.any? { |call| call.receiver && changing?(call.text) }

      def handed_on(calls) = calls.flat_map(&:arguments).flat_map { |argument| variables_in(argument) }

      def variables_in(node)
        (node.kind in :hash | :pair | :array) ? node.children.flat_map { |it| variables_in(it) } : [*holder(node)]
      end

      # The variable that +node+ reads, or of which it takes a part.
      def holder(node)
        node.call? && node.receiver && PARTS.include?(node.text) ? holder(node.receiver) : node.variable
      end

      def lambda_body(node)
        return node if node.kind == :lambda

        node.block if node.call? && %w[lambda proc].include?(node.text) && node.block&.kind == :block
      end
    end
  end
end
