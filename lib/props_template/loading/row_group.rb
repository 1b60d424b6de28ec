# frozen_string_literal: true

require_relative "group"

module Props
  module Loading
    # A group of the rows that one batch loaded, whether or not they have become records.
    # @api private
    class RowGroup < Group
      def initialize(family, rows, positions)
        super(family)
        @rows = rows
        @positions = positions
      end

      # The value of +column+ in each row that may come to ask what +association+ asks.
      def values(column, association, _hits, **)
        reflection = association.reflection
        return @rows.values(column, @positions) unless reflection.polymorphic?

        type = association.owner[reflection.foreign_type]
        types = @rows.values(reflection.foreign_type, @positions)
        @rows.values(column, @positions.select.with_index { |_, index| types[index] == type })
      end
    end
  end
end
