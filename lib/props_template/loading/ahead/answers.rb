# frozen_string_literal: true

require_relative "../active_record/pipeline"

module Props
  module Loading
    # The results that have come ahead and are not yet asked for. It also knows what was asked, which needs no guess.
    # @api private
    class Answers
      # The oldest go when all weigh more than this.
      MAX_WEIGHT = 2 * Pipeline::MAX_WEIGHT

      Answer = Struct.new(:weight, :result, :place, :seconds)
      ASKED = Answer.new(1).freeze

      def initialize
        @by_key = {}
        @weight = 0
        @is_started = @has_results = false
      end

      def started? = @is_started

      def known?(key) = @by_key.key?(key)

      # The result for +key+, or nil. Nobody gets it again.
      def take(key)
        answer = store(key, ASKED) or return

        answer.place&.note_answer_ahead(answer.seconds)
        answer.result
      end

      # +place+ is told of each one that is used.
      def add(trip, place)
        @is_started = @has_results = true
        seconds = trip.seconds_for_each
        trip.outcomes.each do |outcome|
          store(outcome.key, outcome.result ? Answer.new(1 + outcome.weight, outcome.result, place, seconds) : ASKED)
        end
      end

      def drop_results
        @by_key.keep_if { |_, answer| answer.equal?(ASKED) } if @has_results
        @weight = @by_key.size
        @has_results = false
      end

      private

      # Gives what it replaces.
      def store(key, answer)
        former = @by_key[key]
        @by_key[key] = answer
        @weight += answer.weight - (former&.weight || 0)
        @weight -= @by_key.shift.last.weight while @weight > MAX_WEIGHT
        former
      end
    end
  end
end
