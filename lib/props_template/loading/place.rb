# frozen_string_literal: true

module Props
  module Loading
    # One question that a page puts to one association, such as the count of Post#comments. For one render, it weighs
    # what its batches cost against what they saved, with a narrow row as the unit.
    #
    # A batch of 30 keys and 90 rows costs 50 + 30 + 90. If one owner reads its 3 rows, that saves 25 + 1 + 3, so the
    # place rests: for a minute, it gets a batch only when more than twice as many owners ask.
    # @api private
    class Place
      REST_SECONDS = 60

      QUERY_COST = 25
      BATCH_COST = 2 * QUERY_COST
      BYTES_IN_A_ROW = 1000.0
      COUNTED_IN_A_ROW = 50.0
      SAMPLED_ROWS = 8

      UNREAD = ["a recent batch of it went mostly unread", "That is the cheaper way for this page."].freeze

      # The place stays lazy for +patience+ askers in each render. +why+ has the cause and the remedy.
      Rest = Struct.new(:ends_at, :patience, :why)
      CLOSED = Rest.new(nil, Float::INFINITY).freeze

      # +rests+ is the page's, and has that of this place under +name+.
      def initialize(rests, name)
        @rests = rests
        @name = name
        @rest = rests[name]&.then { |rest| rest if now < rest.ends_at }
        @askers = @waste = 0
        @row_cost = nil
      end

      # Counts one more owner. Gives the Rest, if that owner is to run its own query.
      def ask
        @askers += 1
        @rest if @rest && @askers <= @rest.patience
      end

      # Leaves the rest of this render lazy. It gives nil, as +rest+ does.
      def close
        @rest = CLOSED
        nil
      end

      def rest(why, patience = Float::INFINITY)
        @rest = @rests[@name] = Rest.new(now + REST_SECONDS, patience, why)
        @row_cost = nil
      end

      def note_batch(key_count, rows)
        sample = rows.each_slice([rows.size / SAMPLED_ROWS, 1].max).map(&:last)
        @row_cost = 1 + (sample.sum { |row| row.grep(String).sum(&:bytesize) } / BYTES_IN_A_ROW / [sample.size, 1].max)
        @waste += BATCH_COST + key_count + (rows.size * @row_cost)
      end

      def note_counted(count) = @waste += count / COUNTED_IN_A_ROW

      def note_answer(rows, counted: 0) = @waste -= QUERY_COST + 1 + (rows * @row_cost) + (counted / COUNTED_IN_A_ROW)

      def finish
        return unless @row_cost

        @waste > QUERY_COST / 2 ? rest(UNREAD, (2 * @askers) + 2) : @rests.delete(@name)
      end

      private

      def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    end
  end
end
