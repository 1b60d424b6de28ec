# frozen_string_literal: true

require_relative "batch"

module Props
  module Loading
    # One column of each owner's rows, for `comment_ids`, `comments.ids` and `comments.pluck(:title)`.
    # @api private
    class ColumnBatch < Batch
      def initialize(column, ...)
        super(...)
        @column = column
      end

      # Each answer has objects of its own, as each query would.
      def answer(association) = take(association).map { |position| @type.deserialize(@rows[position].first) }

      private

      def select(query, limit) = query.select_column(@column, limit)

      def keep(result, association, _group)
        @type = association.klass.type_for_attribute(@column)
        @rows = result.rows
      end
    end
  end
end
