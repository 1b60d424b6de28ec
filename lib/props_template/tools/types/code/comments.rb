# frozen_string_literal: true

module Props
  module Types
    # The comments of one file, by their lines.
    # @api private
    class Comments
      # These speak to a tool or to a colleague, and not to a reader of the API.
      NOT_PROSE = /\A\#(:|\||!|\s*(@|-\*-|(rubocop|standard|typed|locals|(en)?coding|frozen_string_literal)\s*:|
                   Template\ Dependency:|json\.))/x
      REMINDER = /\A#\s*(TODO|FIXME|HACK|NOTE|OPTIMIZE)\b/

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

      # A reminder may go on for several lines.
      def prose(comments)
        kept = comments.take_while { |it| !it.match?(REMINDER) }.grep_v(NOT_PROSE)
        kept.map { |it| it.sub(/\A#+/, "").strip }.join("\n").gsub(/(?<!\n)\n(?!\n)/, " ").strip.presence
      end
    end
  end
end
