# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # One call that a Walker has reached, with the ways in which its block can be run.
    # @api private
    class Site
      # +receiver+ is nil for `self`. +passed+ is the Value after `&`.
      attr_reader :node, :receiver, :arguments, :passed

      def initialize(walker, node)
        @walker = walker
        @node = node
        is_self = node.receiver.nil? || (node.receiver.kind == :keyword && node.receiver.text == "self")
        @receiver = (walker.operand(node.receiver) unless is_self)
        @arguments = walker.spread(node.arguments)
        @passed = node.block&.kind == :block_pass ? walker.operand(node.block.children.first) : []
      end

      def name = node.text

      def block = node.block

      # Whether its value is used.
      def operand? = @walker.operand?

      def variable?(name) = @walker.variables.known?(name)

      # These two run the block with +values+, and give what it gives.
      def once(*values)
        return @walker.variables.run_block(block, values) if block&.kind == :block

        name = Value.text(passed)
        name && values.one? ? @walker.host.calls.call(values.first, name) : Value::UNKNOWN
      end

      def repeated(*values)
        results = []
        @walker.flow.repeat { results << once(*values) }
        Value.union(*results)
      end

      # A method that is not known may run its block any number of times, and may rescue what that raises.
      def perhaps = (@walker.flow.attempt(-> { repeated }, [-> { [] }]) if block)
    end
  end
end
