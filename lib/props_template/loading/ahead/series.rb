# frozen_string_literal: true

require_relative "../active_record/pipeline"

module Props
  module Loading
    # The statements of one shape that a render sends. It decides when to guess at the next ones, and at how many.
    # @api private
    class Series
      # A row may send one shape several times, such as a count for each status. So each statement is compared with this
      # many earlier ones. The values that stay the same are their pattern.
      REMEMBERED = 12

      # Fewer guesses than this do not pay for a trip.
      MIN_GUESSES = 3

      # The guesses in the first, second and third trip of a pattern. More trips follow once those have paid.
      WIDTHS = [100, 400, 900].freeze
      MAX_TRIAL_TRIPS = 12

      # What the guesses of a trip may take and give, judged by the statements so far.
      MAX_SECONDS = 1.0
      MAX_ROWS = Pipeline::MAX_WEIGHT / 2

      # After this many own queries with no trip, weaker evidence is accepted.
      EAGER_AFTER = 6

      UNEXPLAINED = ["its values are in no column of rows that the request loaded together",
                     "Give it a row's values as they are, and read `Time.current` before the loop."].freeze
      UNUSED = ["too few of its answers were asked for, or the loop writes, reloads or opens a transaction",
                "That is the cheaper way for this page."].freeze
      REJECTED = ["the database rejected the first statement that was sent ahead, or its answer was too large",
                  "The database's log has any error."].freeze

      # +seconds+ is what one of its statements takes.
      attr_reader :place, :seconds

      def initialize(place)
        @place = place
        @recent = []
        @seconds = Float::INFINITY
        @trips = Hash.new(0)
        @misses = 0
        @capacity = WIDTHS.last
        @source = @pattern = @reason = @told = nil
        @has_searched = @is_interrupted = false
      end

      # Notes one more own query, which took +seconds+. Gives whether to guess now.
      def add(statement, seconds)
        @recent = [statement, *@recent.first(REMEMBERED)]
        @seconds = [@seconds, seconds].min
        @misses += 1
        rest = @place.ask and return give_up(rest.why)
        return @is_interrupted ? give_up(UNUSED) : !@place.source.nil? if @recent.one?

        # A search that keeps failing is made only at each power of two.
        @misses <= REMEMBERED + 1 || @misses.nobits?(@misses - 1)
      end

      # Something has ended the batches. If that happens in each row, no answer would last.
      def interrupt
        @recent = []
        @is_interrupted = true
      end

      def eager? = @misses > EAGER_AFTER

      # The statements to send, or nil. The last own query gave +row_count+ rows. The block says if a guess is needed.
      def guesses(guesser, row_count, &)
        @has_searched ||= @recent.size > 1
        guesser.each_source(@place.source, @recent.drop(1)) do |source, statements|
          @source = source
          @pattern = @recent.first.values.reject.with_index { |_, slot| source.slots.include?(slot) }
          return give_up(@place.why) unless promising?

          chosen = statements.lazy.select(&).first(width(row_count))
          return chosen if chosen.size >= MIN_GUESSES
          return nil unless eager?
        end
        give_up(UNEXPLAINED) if @has_searched && @pattern.nil?
      end

      def note_trip(trip)
        @trips[@pattern] += 1
        @misses = 0
        @seconds = trip.seconds_for_each
        @capacity = [trip.answer_count, MIN_GUESSES].max if trip.full?
        @place.note_trip(trip.seconds, @source)
        @place.why = trip.answer_count.zero? ? REJECTED : UNUSED
      end

      # Yields the cause and the remedy, if they are new.
      def tell_reason = (yield @told = @reason unless @reason.nil? || @reason.equal?(@told))

      # A search reads many rows, so one that found nothing is not made for each request.
      def finish = @has_searched && @pattern.nil? ? @place.rest_until_busier(UNEXPLAINED) : @place.finish

      private

      def promising? = (@trips[@pattern] < WIDTHS.size && @trips.values.sum < MAX_TRIAL_TRIPS) || @place.paid?

      def width(row_count)
        planned = WIDTHS.fetch(@trips[@pattern], WIDTHS.last)
        [planned, @capacity, MAX_ROWS / (row_count + 1), MAX_SECONDS / @seconds].min.to_i
      end

      def give_up(why)
        @reason = why
        nil
      end
    end
  end
end
