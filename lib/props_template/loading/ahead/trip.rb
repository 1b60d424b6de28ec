# frozen_string_literal: true

module Props
  module Loading
    # One round trip that sends the guesses for a query. They end at the first that fails, or is too much to keep.
    # @api private
    class Trip
      # +result+ is nil for the guess at which they ended, which must not be sent again.
      Outcome = Struct.new(:key, :result, :weight)

      def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

      attr_reader :outcomes, :seconds

      # +result+ is that of +query+ itself. Those of the +guesses+ have the same columns and types.
      def initialize(query, result, guesses)
        @query = query
        @result = result
        @guesses = guesses
        @replies = @outcomes = @seconds = nil
      end

      # The block runs as soon as the outcomes are known, before any subscriber could write to the database.
      def run
        @query.instrument(@guesses) do
          started = Trip.now
          @replies = @query.send_together(@guesses)
          @seconds = Trip.now - started
          @outcomes = @replies.rows.zip(@replies.weights, @guesses).map do |rows, weight, guess|
            Outcome.new(@query.key(guess), result_with(rows), weight)
          end
          @outcomes << Outcome.new(@query.key(@guesses[answer_count]), nil, 0) if answer_count < @guesses.size
          yield
          @replies.rows.sum(&:size)
        end
      end

      def answer_count = @replies.rows.size

      def full? = @replies.is_full

      def rows = @replies.rows.flatten(1)

      def seconds_for_each = @seconds / (full? ? @guesses.size : @outcomes.size)

      private

      def result_with(rows)
        result = @result.dup
        result.instance_variable_set(:@rows, rows)
        result.instance_variable_set(:@affected_rows, rows.size) if result.respond_to?(:affected_rows)
        result
      end
    end
  end
end
