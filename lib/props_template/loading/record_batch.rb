# frozen_string_literal: true

require_relative "batch"
require_relative "group"

module Props
  module Loading
    # The rows of each owner. They become records at the owner's turn, and are groups for the associations below.
    # @api private
    class RecordBatch < Batch
      def initialize(groups, ...)
        super(...)
        @groups = groups
      end

      def answer(association)
        @rows.records(take(association), association) { |record, position| @groups.add(record, @row_groups[position]) }
      end

      private

      def select(query, limit) = query.select_rows(limit)

      def keep(result, association, group)
        @answers.transform_values! { |positions| positions.first(1) } unless association.reflection.collection?
        @rows = @query.rows_of(result)
        @row_groups = []
        @answers.values.flatten.each_slice(Group::SIZE) do |positions|
          row_group = Group::OfRows.new(group.family, @rows, positions)
          positions.each { |position| @row_groups[position] = row_group }
        end
      end
    end
  end
end
