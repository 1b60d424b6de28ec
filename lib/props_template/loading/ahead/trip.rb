# frozen_string_literal: true

module Props
  module Loading
    # One round trip that sends the guesses for a query. They end at the first that fails, or is too much to keep.
    # @api private
    class Trip
      # A row may skip its query because that is slow. So a guess is given up at this many times the usual seconds.
      PATIENCE = 10
      MIN_TIME_LIMIT = 0.1

      # +result+ is nil for the guess at which they ended, which must not be sent again.
      Outcome = Struct.new(:key, :result, :weight)

      def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

      attr_reader :outcomes, :seconds

      # +result+ is that of +query+ itself. Those of the +guesses+ have the same columns and types.
      def initialize(query, result, guesses, usual_seconds)
        @usual_seconds = usual_seconds
        @query = query
        @result = result
        @guesses = guesses
        @replies = @outcomes = @seconds = nil
      end

      # The block runs as soon as the outcomes are known, before any subscriber could write to the database.
      def run
        @query.instrument(@guesses) do
          started = Trip.now
          @replies = @query.send_together(@guesses, [PATIENCE * @usual_seconds, MIN_TIME_LIMIT].max)
          @seconds = Trip.now - started
          @outcomes = outcomes_of_replies
          yield
          @replies.rows.sum(&:size)
        end
      end

      def answer_count = @replies.rows.size

      def full? = @replies.is_full

      def rows = @replies.rows.flatten(1)

      # What each answer took. If the trip ended early, most of its time may have gone to the guess that ended it.
      def seconds_for_each
        share = @seconds / @outcomes.size
        answer_count == @guesses.size ? share : [share, @usual_seconds].min
      end

      private

      def outcomes_of_replies
        answers = @replies.rows.zip(@replies.weights, @guesses).map do |rows, weight, guess|
          Outcome.new(@query.key(guess), result_with(rows), weight)
        end
        last_guess = @guesses[answer_count]
        last_guess ? answers << Outcome.new(@query.key(last_guess), nil, 0) : answers
      end

      def result_with(rows)
        result = @result.dup
        result.instance_variable_set(:@rows, rows)
        result.instance_variable_set(:@affected_rows, rows.size) if result.respond_to?(:affected_rows)
        result
      end
    end
  end
end
