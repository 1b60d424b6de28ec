# frozen_string_literal: true

require_relative "../../../analysis/outline"
require_relative "../../../analysis/view_source"
require_relative "../../../log"
require_relative "../code/annotation"
require_relative "../error"

module Props
  module Types
    # One view's outline, with what its comments say and what holds for a variable all through the file.
    # @api private
    class Source
      DECLARATION = /\A#\s*@type\s+i?var\b\s*(?:(?<name>@?\w+)\s*:(?<type>.*))?/
      ASSERTION = /\A#:(?!\w+:(?!:))\s*(?:as\s)?(?<type>.*)/
      CHANGING = /\A(<<|\[\]=|\w+[=!]|append|clear|concat|delete\w*|fill|insert|keep_if|pop|prepend|push|replace|shift|
                    store|unshift|update)\z/x
      TAKE_NO_TYPE = %w[partial! key_format! ignore_nil! deep_format_keys!].freeze

      attr_reader :file, :root

      # Raises Error for a syntax error, or a comment that cannot be read.
      def initialize(file)
        @file = file
        @text = ViewSource.as_ruby(File.read(file.path, encoding: Encoding::UTF_8))
        parsed = Outline.parse(@text)
        @root = parsed.root or raise Error, "#{place(parsed.error)}: syntax error: #{parsed.error.text}"
        @nodes = @root.nodes
        @calls = @nodes.select(&:call?).reject { |call| call.receiver&.variable == "json" }
        @declared = {}
        @asserted = {}.compare_by_identity
        parsed.comments.each { |comment| read(comment) }
      end

      # The value that `# @type var` gives the variable +name+, or nil.
      def declared(name) = @declared[name]

      # The value that `#:` gives +node+, or nil.
      def asserted(node) = @asserted[node]

      # The methods that are called on the variable +name+.
      def calls_on(name)
        @calls_on ||= @calls.group_by { |call| call.receiver&.variable }
        @calls_on.fetch(name, []).map(&:text)
      end

      # Whether an Array, a Hash or a String in the variable +name+ may be changed in place. Two variables may share one
      # object, so a change to any counts.
      def changes?(name)
        @changes = @calls.any? { |call| call.receiver && call.text.match?(CHANGING) } if @changes.nil?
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

      def variables_in(node)
        (node.kind in :hash | :pair | :array) ? node.children.flat_map { |it| variables_in(it) } : [*node.variable]
      end

      def lambda_body(node)
        return node if node.kind == :lambda

        node.block if node.call? && %w[lambda proc].include?(node.text) && node.block&.kind == :block
      end

      def place(remark) = "#{Log.short_path(file.path)}:#{remark.line}"

      def read(comment)
        if (found = DECLARATION.match(comment.text))
          raise Error, "write it as # @type var name: Type" unless found[:name]

          @declared[found[:name]] = Annotation.read(found[:type].strip)
        elsif (found = ASSERTION.match(comment.text)) && follows_code?(comment)
          @asserted[subject(comment.line)] = Annotation.read(found[:type].strip)
        end
      rescue Error => e
        raise Error, "#{place(comment)}: The comment cannot be read: #{e.message}."
      end

      # On a line of its own, `#:` is the signature of a method.
      def follows_code?(comment) = !@text.b.lines[comment.line - 1].lstrip.start_with?("#")

      # Of the calls on the builder and the assignments that end on +line+, the last that is not inside another.
      def subject(line)
        found = @nodes.select { |node| node.last_line == line && takes_type?(node) }
        likely = found.select { |node| node.kind == :assign || node.receiver.variable == "json" }.presence || found
        (likely - likely.flat_map { |node| node.nodes.drop(1) }).last or
          raise Error, "it must follow an assignment, or a call that gives the builder a value"
      end

      def takes_type?(node)
        return true if node.kind == :assign

        node.call? && node.receiver&.kind == :read && !node.block && node.arguments.any? &&
          !TAKE_NO_TYPE.include?(node.text)
      end
    end
  end
end
