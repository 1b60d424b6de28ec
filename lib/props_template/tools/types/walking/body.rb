# frozen_string_literal: true

require "set"

module Props
  module Types
    # The code of one view or method, with what holds for a variable all through it.
    # @api private
    class Body
      CHANGING = /\A(<<|\[\]=|\w+[=!]|append|clear|concat|delete\w*|fill|insert|keep_if|pop|prepend|push|replace|shift|
                    store|unshift|update)\z/x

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
        @changes = @calls.any? { |call| call.receiver && changing?(call.text) } if @changes.nil?
        @handed_on ||= @calls.flat_map(&:arguments).flat_map { |argument| variables_in(argument) }
        @changes || @handed_on.include?(name)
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

      def variables_in(node)
        (node.kind in :hash | :pair | :array) ? node.children.flat_map { |it| variables_in(it) } : [*node.variable]
      end

      def lambda_body(node)
        return node if node.kind == :lambda

        node.block if node.call? && %w[lambda proc].include?(node.text) && node.block&.kind == :block
      end
    end
  end
end
