# frozen_string_literal: true

require_relative "batch"

module Props
  module Loading
    # How many rows each owner has, for `size`, `count`, `any?`, `empty?` and `exists?`.
    # @api private
    class CountBatch < Batch
      def for_loaded? = true

      # Unless +is_exact+, the owner's own query would have stopped at its first row.
      def answer(association, is_exact)
        position, = @answers[key = key_of(association)]
        count = position ? @counts[position] : 0
        @place.note_answer(key, position ? 1 : 0, counted: is_exact ? count : 0)
        count
      end

      private

      def select(query, _limit) = query.select_counts

      def width(*) = nil

      def keep(result, *)
        @counts = result.rows.map { |count, _key| Integer(count) }
        @place.note_counted(@counts.sum)
      end
    end
  end
end
