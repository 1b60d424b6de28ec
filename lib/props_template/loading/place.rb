# frozen_string_literal: true

module Props
  module Loading
    # One question that a page puts, such as the count of Post#comments or a query of one shape. For one render, it
    # weighs what its batches cost against what they saved, with a narrow row as the unit.
    #
    # A batch of 30 keys and 90 rows costs 50 + 30 + 90. If one owner reads its 3 rows, that saves 25 + 1 + 3, so the
    # place rests: for a minute, it gets a batch only when more than twice as many owners ask.
    # @api private
    class Place
      REST_SECONDS = 60

      QUERY_COST = 25
      CACHED_QUERY_COST = 8
      BATCH_COST = 2 * QUERY_COST
      BYTES_IN_A_ROW = 1000.0
      COUNTED_IN_A_ROW = 50.0
      SAMPLED_ROWS = 8
      REMEMBERED_KEYS = 1000

      # For a query that is sent ahead: the part of QUERY_COST that is the round trip, and the time of one unit.
      ROUND_TRIP_COST = 18
      UNIT_SECONDS = 4e-6

      # A page may have queries of ever new shapes.
      MAX_REMEMBERED = 1000

      # After this many batches in one render, it does not wait for the end to be weighed.
      TRIAL_BATCHES = 3

      # What one batch may hold, and its rows until their size is known.
      MAX_BYTES = 20_000_000
      FIRST_ROWS = 500

      UNREAD = ["its recent batches cost more than they saved", "That is the cheaper way for this page."].freeze

      # The place stays lazy for +patience+ askers in each render. +why+ has the cause and the remedy.
      Rest = Struct.new(:ends_at, :patience, :why)
      CLOSED = Rest.new(nil, Float::INFINITY).freeze

      # What to give as the reason, if its batches do not pay.
      attr_accessor :why

      def initialize(page, name)
        @page = page
        @name = name
        @rest = page.rests[name]&.then { |rest| rest if now < rest.ends_at }
        @answered = {}
        @askers = @batches = @waste = 0
        @why = UNREAD
        @source = nil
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
        @rest = remember(@page.rests, Rest.new(now + REST_SECONDS, patience, why))
        nil
      end

      def rest_until_busier(why) = rest(why, (2 * @askers) + 2)

      def paid? = @waste < 1

      # Whether another batch is worth trying.
      def promising? = @batches < TRIAL_BATCHES || paid?

      def row_limit = @page.row_sizes[@name]&.then { |bytes| MAX_BYTES / (bytes + 1) } || FIRST_ROWS

      def note_width(rows)
        sample = rows.each_slice([rows.size / SAMPLED_ROWS, 1].max).map(&:last)
        bytes = sample.sum { |row| row.grep(String).sum(&:bytesize) } / [sample.size, 1].max
        @page.row_sizes[@name] = bytes if rows.any?
        @row_cost = 1 + (bytes / BYTES_IN_A_ROW)
      end

      def note_batch(key_count, row_count)
        @waste += BATCH_COST + key_count + (row_count * @row_cost)
        @batches += 1
      end

      def note_counted(count) = @waste += count / COUNTED_IN_A_ROW

      # Rails' query cache would have answered a key that was asked for lately.
      def note_answer(key, rows, counted: 0)
        return @waste -= CACHED_QUERY_COST if @answered[key]

        @answered.clear if @answered.size >= REMEMBERED_KEYS
        @answered[key] = true
        @waste -= QUERY_COST + 1 + (rows * @row_cost) + (counted / COUNTED_IN_A_ROW)
      end

      # The Guesser::Source of its last trip, if the trips of that render paid.
      def source = @page.sources[@name]

      # What a statement takes in the database is lost only if its answer is not used.
      def note_trip(seconds, source)
        @source = source
        @waste += BATCH_COST + (seconds / UNIT_SECONDS)
        @batches += 1
      end

      def note_answer_ahead(seconds)
        @askers += 1
        @waste -= ROUND_TRIP_COST + (seconds / UNIT_SECONDS)
      end

      def finish
        return if @batches.zero? || @rest&.patience == Float::INFINITY

        paid? ? @page.rests.delete(@name) : rest_until_busier(@why)
        paid? && @source ? remember(@page.sources, @source) : @page.sources.delete(@name)
      end

      private

      def remember(by_name, fact)
        by_name.clear if by_name.size >= MAX_REMEMBERED
        by_name[@name] = fact
      end

      def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    end
  end
end
