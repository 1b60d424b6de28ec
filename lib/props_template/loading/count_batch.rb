# frozen_string_literal: true

require_relative "batch"

module Props
  # How many rows each owner has, for `size`, `count`, `any?`, `empty?` and `exists?`.
  # @api private
  class CountBatch < Batch
    def answer(association) = filed_for(association).sum

    private

    # `count` and `exists?` ask the database even when the records are in memory.
    def only_for_unloaded? = false

    def fetch(query, *) = query.counts.each { |key, count| file(key, Integer(count)) }
  end
end
