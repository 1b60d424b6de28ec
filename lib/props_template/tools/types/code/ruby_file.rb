# frozen_string_literal: true

require_relative "../../../analysis/outline"
require_relative "../walking/body"
require_relative "classes"
require_relative "comments"

module Props
  module Types
    # One Ruby file of the application, and the code that stands behind each method that it defines.
    # @api private
    class RubyFile
      # +node+ is a `def`, a block, or a call such as `delegate`. +nesting+ has the modules around it.
      class Entry
        attr_reader :node, :nesting, :file

        def initialize(node, nesting, file)
          @node = node
          @nesting = nesting
          @file = file
        end

        def macro? = node.call?

        def body = @body ||= Body.new(macro? ? node : node.children.last)

        # The names of a method's or a block's variables, with its parameters.
        def locals = node.children.first.children.select { |it| it.kind == :declared }.map(&:text)
      end

      MACROS = %w[delegate attr attr_reader attr_accessor].freeze

      attr_reader :path, :text

      def initialize(path)
        @path = path
        @text = File.read(path, encoding: Encoding::UTF_8).scrub
        @found = {}
      end

      # The Entry of a method called +name+ that Ruby says starts at +line+, or nil.
      def method_at(line, name)
        defs.find { |it| it.node.line == line && it.node.text == name } || macro_at(line)
      end

      # That of a block or a lambda that starts at +line+, if it is the only one.
      def block_at(line)
        blocks = within(line) { |node| (node.kind in :block | :lambda) && node.line == line }
        blocks.first if blocks.one?
      end

      def defs = entries.reject(&:macro?)

      # The calls outside any method.
      def macros = entries.select(&:macro?)

      def comments = @comments ||= Comments.new(text, parsed.comments)

      private

      def parsed = @parsed ||= Outline.definitions(text)

      def entries = @entries ||= flatten(parsed.root&.children.to_a, [])

      def flatten(nodes, nesting)
        nodes.flat_map do |node|
          next [Entry.new(node, nesting, self)] unless node.kind == :namespace

          type = Classes.find(node.text, nesting)
          type.is_a?(Module) ? flatten(node.children, [type, *nesting]) : []
        end
      end

      def macro_at(line)
        made = within(line) { |node| node.call? && node.text == "define_method" && node.block&.line == line }
        return block_at(line) if made.any?

        macros = within(line) { |node| node.call? && MACROS.include?(node.text) }
        macros.reverse.find { |it| line.between?(it.node.line, it.node.last_line) }
      end

      def within(line, &)
        entries.select { |entry| line.between?(entry.node.line, entry.node.last_line) }.flat_map do |entry|
          entry.node.nodes.select(&).map { |node| @found[node] ||= Entry.new(node, entry.nesting, self) }
        end
      end
    end
  end
end
