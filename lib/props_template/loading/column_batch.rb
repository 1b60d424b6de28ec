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
        @type = nil
      end

      # Each answer has objects of its own, as each query would.
      def answer(association) = filed_for(association).map { |value| @type.deserialize(value) }

      private

      def check(query) = query.expect_column(@column)

      def fetch(query, association, _group)
        @type = association.klass.type_for_attribute(@column)
        file(query.column(@column))
      end
    end
  end
end
