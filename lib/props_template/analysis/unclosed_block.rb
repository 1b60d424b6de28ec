# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../error"
require_relative "view_source"

module Props
  # A missing `end` or `}`. Ruby would report it in the code that Rails puts after the template.
  # @api private
  class UnclosedBlock < ActionView::SyntaxErrorInTemplate
    include Error

    CLOSERS = [["end"], ["}"], %w[end end], %w[end }], %w[} end], %w[} }]].freeze
    OPENER = /(\bdo|\{)(\s*\|[^|]*\|)?\s*(#.*)?$|\A\s*(if|unless|case|while|until|begin)\b/
    CONTINUATION = /\A\s*(\}|(end|else|elsif|when|in|rescue|ensure)\b)/

    class << self
      # Raises if closing a block is all that the invalid +source+ lacks.
      def check(template, source, locals)
        closers = CLOSERS.find { |it| ViewSource.new([source, *it].join("\n"), locals).valid? } or return
        line = likely_line(source.lines)
        begin
          raise SyntaxError,
                "#{template.identifier}:#{line}: this block is never closed. Add the missing `#{closers.first}`."
        rescue SyntaxError
          raise new(template, source, line)
        end
      end

      private

      # The last opener that is followed, at its own indentation, by something other than its closer.
      def likely_line(lines)
        index = lines.each_index.reverse_each.find do |at|
          following = lines.drop(at + 1).grep(/\S/).find { |line| indent(line) <= indent(lines[at]) }
          lines[at].match?(OPENER) && !(following&.match?(CONTINUATION) && indent(following) == indent(lines[at]))
        end
        index ? index + 1 : lines.size
      end

      def indent(line) = line[/\A[ \t]*/].size
    end

    attr_reader :line_number

    def initialize(template, source, line_number)
      super(template, source)
      @line_number = line_number
    end

    def message = cause.message
  end
end
