# frozen_string_literal: true

module Props
  module Loading
    # The batches that one group has had for one question. Their number is bounded, so that a loop whose rows never
    # ask the same costs little more than it does by lazy loading.
    # @api private
    class Batches
      MAX_TRIES = 3

      def initialize
        @batches = []
        @tries = 0
        @is_closed = false
      end

      # The one that has the answer for +association+, or nil.
      def for(association, writes)
        @batches.each { |batch| return batch if batch.answers?(association, writes) }
        nil
      end

      def any? = @batches.any?

      def untried? = @tries.zero?

      def exhausted? = @tries >= MAX_TRIES

      def closed? = @is_closed

      def add(batch)
        @batches.unshift(batch)
        @tries += 1
      end

      # Uses up a try with no batch.
      def pass
        @tries += 1
        nil
      end

      def close
        @is_closed = true
        nil
      end
    end
  end
end
