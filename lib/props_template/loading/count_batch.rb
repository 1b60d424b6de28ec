# frozen_string_literal: true

require_relative "batch"

module Props
  module Loading
    # How many rows each owner has, for `size`, `count`, `any?`, `empty?` and `exists?`.
    # @api private
    class CountBatch < Batch
      def answer(association) = Integer(filed_for(association).first || 0)

      private

      # `count` and `exists?` ask the database even when the records are in memory.
      def only_for_unloaded? = false

      def check(query) = query.expect_counts

      def fetch(query, *) = file(query.counts)
    end
  end
end
