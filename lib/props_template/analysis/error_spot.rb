# frozen_string_literal: true

module Props
  # Moves the mark on Rails' error page from the compiled code to the view's own text.
  # @api private
  class ErrorSpot
    # +spot+ is what ErrorHighlight gives: the compiled lines, and a range of bytes in them.
    def initialize(spot, source)
      @spot = spot
      @source = source
      @compiled = spot[:script_lines].map(&:b)
    end

    # nil if the spot is outside the view's code.
    def translated
      @code_start = @compiled.join.rindex(@source.code.b) or return
      first = offset_in_text(*@spot.values_at(:first_lineno, :first_column)).begin
      last = offset_in_text(*@spot.values_at(:last_lineno, :last_column)).end
      marked(first, last) if first.between?(0, last) && last <= @source.text.bytesize
    end

    private

    def marked(first, last)
      lines = @source.text.lines
      first_lineno, first_column = position(first)
      last_lineno, last_column = position(last)
      snippet = lines[(first_lineno - 1)...last_lineno].join
      @spot.merge(first_lineno:, first_column:, last_lineno:, last_column:, snippet:, script_lines: lines)
    end

    # The bytes of the text that a place in the compiled code stands for. Inside an edit, that is all that it replaced.
    def offset_in_text(line, column)
      offset = @compiled.first(line - 1).sum(&:bytesize) + column - @code_start
      shifts = @source.code.equal?(@source.text) ? [] : @source.shifts
      shifts.each do |start, finish, length|
        break if offset <= start
        return start..finish if offset < start + length

        offset += finish - start - length
      end
      offset..offset
    end

    # The error page counts a column in characters.
    def position(offset)
      before = @source.text.byteslice(0, offset).scrub
      [before.count("\n") + 1, before[/.*\z/].size]
    end
  end
end
