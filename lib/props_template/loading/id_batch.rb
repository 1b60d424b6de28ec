# frozen_string_literal: true

require_relative "batch"

module Props
  # The ids of each owner's rows, for a reader such as `comment_ids`.
  # @api private
  class IdBatch < Batch
    def answer(association) = filed_for(association).map(&:dup)

    private

    def fetch(query, *) = query.ids.each { |key, id| file(key, id) }
  end
end
