# frozen_string_literal: true

require "set"

module Props
  module Keys
    # How far out each variable of one file is known, at the point that a walk of its Outline has reached. A depth is
    # a number of blocks.
    # @api private
    class Variables
      FILE = 0
      BEYOND_FILE = -1

      FRESH_LITERALS = %i[array hash string interpolation].freeze
      FRESH_RESULTS = %w[+@ dup map new pluck].freeze

      def initialize(outline)
        @scopes = []
        nodes = outline.nodes
        assignments = nodes.select { |node| node.kind == :assign }
        @may_be_passed = names_from_outside(nodes)
        fresh, others = assignments.partition { |node| fresh?(node.children.first) }
        @fresh = fresh.to_set(&:text) - others.map(&:text) - @may_be_passed
        @memos = nodes.filter_map { |node| memo_in(node) }.to_set.compare_by_identity
      end

      def depth = @scopes.size

      # Runs the block inside the block or lambda +node+.
      def inside(node)
        @scopes.push(node.children.first.children)
        yield
        @scopes.pop
      end

      # The depth of the block that has the variable +name+.
      def depth_of(name)
        return BEYOND_FILE if name.start_with?("@")

        index = @scopes.rindex { |scope| scope.any? { |variable| variable.text == name } }
        index && (parameter(name) || !@may_be_passed.include?(name)) ? index + 1 : FILE
      end

      # The same for the object in the local +name+. Unless it was made for that local, it may be known anywhere.
      def depth_of_object(name)
        is_own = parameter(name) ? @memos.include?(parameter(name)) : @fresh.include?(name)
        is_own ? depth_of(name) : BEYOND_FILE
      end

      private

      # The outline does not know a partial's locals, so it takes one that a block assigns for that block's own.
      def names_from_outside(nodes)
        nodes.filter_map { |node| node.call? ? node.variable : (node.text if node.kind == :assign && default?(node)) }
      end

      def default?(assignment)
        value = assignment.children.first
        (value.kind in :or | :and) && value.children.first.variable == assignment.text
      end

      def fresh?(value) = FRESH_LITERALS.include?(value.kind) || (value.call? && FRESH_RESULTS.include?(value.text))

      # The `all` of `each_with_object([]) { |item, all| }`.
      def memo_in(node)
        return unless node.call? && node.text == "each_with_object" && node.block&.kind == :block

        node.block.children.first.children[1] if node.arguments.all? { |argument| fresh?(argument) }
      end

      def parameter(name) = @scopes.flatten.reverse.find { |it| it.kind == :parameter && it.text == name }
    end
  end
end
