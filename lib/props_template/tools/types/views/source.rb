# frozen_string_literal: true

require_relative "../../../analysis/outline"
require_relative "../../../analysis/view_source"
require_relative "../../../log"
require_relative "../code/comments"
require_relative "../error"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../walking/body"
require_relative "label"

module Props
  module Types
    # One view's outline, with what its comments say.
    # @api private
    class Source
      DECLARATION = /\A#\s*@type\s+i?var\b\s*(?:(?<name>@?\w+)\s*:(?<type>.*))?/
      ASSERTION = /\A#:(?!\w+:(?!:))\s*(?:as\s)?(?<type>.*)/

      TAKE_NO_TYPE = %w[partial! key_format! ignore_nil! deep_format_keys!].freeze

      attr_reader :file, :body

      # Raises Error for a syntax error, or a comment that cannot be read. +calls+ is the application's Methods.
      def initialize(file, calls)
        @file = file
        @calls = calls
        text = ViewSource.as_ruby(File.read(file.path, encoding: Encoding::UTF_8))
        parsed = Outline.parse(text)
        @body = Body.new(parsed.root || raise(Error, "#{line_of(parsed.error)}: syntax error: #{parsed.error.text}"))
        @comments = Comments.new(text, parsed.comments)
        @declared = {}
        @asserted = {}.compare_by_identity
        @places = {}.compare_by_identity
        parsed.comments.each { |comment| read(comment) }
      end

      # The value that `# @type var` gives the variable +name+, or nil.
      def declared(name) = @declared[name]

      # The value that `#:` gives +node+, or nil.
      def asserted(node) = @asserted[node]

      # The Place of the keys that +node+ writes.
      def place(node)
        line = node.call? && node.block ? node.line : node.last_line
        @places[node] ||= Shape::Place.new(file, line, Label.of(node), @comments.prose_above(node.line))
      end

      # What the comment at the top of the file says, or nil.
      def about = @comments.opening

      private

      def line_of(remark) = "#{Log.short_path(file.path)}:#{remark.line}"

      def read(comment)
        if (found = DECLARATION.match(comment.text))
          raise Error, "write it as # @type var name: Type" unless found[:name]

          @declared[found[:name]] = type_in(found)
        elsif (found = ASSERTION.match(comment.text)) && !@comments.alone?(comment.line)
          assert(subject(comment.line), type_in(found))
        end
      rescue Error::NoDatabase
        raise
      rescue Error => e
        raise Error, "#{line_of(comment)}: The comment cannot be read: #{e.message}."
      end

      def type_in(match) = @calls.signatures.comment(match[:type].strip)

      def assert(node, value)
        if node.call?
          names = attributes(node)
          expect_attributes(value, names) if names&.any?
          expect_json(value)
        end
        @asserted[node] = value
      end

      # The names that +call+ extracts, or nil if they are computed.
      def attributes(call)
        listed = call.arguments.drop(call.text == "set!" ? 2 : 1)
        return unless listed.all? { |node| node.literal? && node.kind != :hash }

        listed.map { |node| Array(node.literal).first.to_s }
      end

      def expect_attributes(value, names)
        pairs = Value.pairs(value) or raise Error, "after a list of attributes, write it as { #{names.first}: Type }"
        missing = pairs.keys.map(&:to_s) - names
        raise Error, "the line writes no attribute named #{missing.first}" if missing.any?
      end

      def expect_json(value)
        Value.parts(value).grep(Value::Instance).each do |instance|
          next unless @calls.call([instance], "as_json") == Value::UNKNOWN

          raise Error, "#{instance.type} has no as_json whose type is known. Give the type that it has in JSON"
        end
      end

      # Of the calls on the builder and the assignments that end on +line+, the last that is not inside another.
      def subject(line)
        found = body.nodes.select { |node| node.last_line == line && takes_type?(node) }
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
