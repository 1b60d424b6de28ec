# frozen_string_literal: true

module Props
  module Types
    # The comments of one file, by their lines.
    # @api private
    class Comments
      # A line for a tool, such as `rubocop:disable` or `frozen_string_literal: true`.
      DIRECTIVE = /\A#(:|\||!|\s*(-\*-|:?\w+:(?!\s|\z)|(\w+_\w+|typed|locals|(en)?coding|Template Dependency):|:\w+:))/

      # From such a line on, a comment speaks to a colleague.
      REMINDER = /\A#\s*@|\b(TODO|FIXME|HACK|NOTE|OPTIMIZE|XXX)\b|\b(?i:todo|fixme)\b/

      # A comment with such a line is a licence, or code that was put aside.
      NOT_PROSE = /(?i:copyright|licen[cs]ed? under|SPDX)|\A#\s*(json\.|(end|else)\s*\z|(if|unless|elsif) \S+\s*\z)/

      def initialize(text, remarks)
        @lines = text.b.lines
        @texts = remarks.to_h { |remark| [remark.line, remark.text.chomp] }
      end

      def at(line) = @texts[line]

      # Whether +line+ holds a comment and no code.
      def alone?(line) = @texts.key?(line) && @lines[line - 1].lstrip.start_with?("#")

      # The comments that stand right above +line+, from the top.
      def above(line) = (line - 1).downto(1).take_while { |it| alone?(it) }.reverse.map { |it| at(it) }

      def prose_above(line) = prose(above(line))

      # The first comment that stands apart from the code, before any of it.
      def opening
        head = (1..@lines.size).take_while { |line| alone?(line) || @lines[line - 1].strip.empty? }
        head.reject { |line| alone?(line) }.filter_map { |blank| prose_above(blank) }.first
      end

      private

      def prose(comments)
        return if comments.any?(NOT_PROSE)

        kept = comments.take_while { |it| !it.match?(REMINDER) }.grep_v(DIRECTIVE)
        kept.map { |it| it.sub(/\A#+/, "").strip }.join("\n").gsub(/(?<!\n)\n(?!\n)/, " ").strip.presence
      end
    end
  end
end
