# frozen_string_literal: true

require_relative "active_record/association_query"

module Props
  module Loading
    # One query's answers to what an association asks, by the owner's key. A subclass has `select`, `keep` and `answer`.
    # @api private
    class Batch
      # An owner with more rows than this gains little from a batch, and a page may not read them.
      ROWS_FOR_EACH_KEY = 100
      ROW_LIMITS = 1000..10_000

      # A group's first batch has this many keys, where each may have many rows.
      FIRST_KEYS = 200

      REJECTED = ["the database rejected its batch", "See that statement in the log."].freeze
      TOO_LARGE = ["a batch of it had too many rows", "Preload it if the page shows them all."].freeze
      LOOSE_KEYS = ["the database matches its keys more loosely than Ruby does, such as in any letter case",
                    "Store the key as its owner spells it."].freeze

      # +epoch+ counts the statements so far that end a batch.
      def initialize(place, epoch)
        @place = place
        @epoch = epoch
        @query = @answers = @row_count = nil
      end

      # Builds the query for the owner and for the others' +values+, and refuses if it could give other answers than
      # their own queries. Keys that the +earlier+ batches of the group still answer are left out.
      def prepare(association, values, earlier)
        @query = AssociationQuery.new(association) do |key|
          own = key.of(association.owner)
          others = values.filter_map { |value| key.from(value) }
          earlier.each { |batch| others -= batch.keys } if earlier.none? { |batch| batch.asked_for?(association) }
          keys = key.distinct([*own, *others.rotate(others.index(own) || 0)])
          @answers = keys.first(width(association, earlier.first) || keys.size).to_h { [_1, []] }
          @answers.keys
        end
        select(@query, (@limit = row_limit) + 1)
      end

      # Runs the query. Gives nil, or the cause and the remedy if its rows are of no use.
      def load(association, group)
        result = @query.run or return REJECTED
        keys = @query.keys_in(result)
        @row_count = keys.size
        @place.note_width(result.rows)
        return TOO_LARGE if @row_count > @limit
        return LOOSE_KEYS unless keys.each_with_index.all? { |key, position| @answers[key]&.push(position) }

        @place.note_batch(@answers.size, @row_count)
        keep(result, association, group)
        nil
      end

      # Whether its rows turned out narrow enough for a higher limit.
      def may_grow? = row_limit > @limit

      def asked_for?(association) = @answers.key?(key_of(association))

      def answers?(association, epoch)
        @epoch == epoch && asked_for?(association) && @query.question.asked_by?(association)
      end

      # Whether an owner asks this even though its records are in memory.
      def for_loaded? = false

      protected

      attr_reader :row_count

      def keys = @answers.keys

      private

      def row_limit = @place.row_limit.clamp(@answers.size, (@answers.size * ROWS_FOR_EACH_KEY).clamp(ROW_LIMITS))

      # How many keys to ask for, or nil for all. A later batch aims at half of the most rows.
      def width(association, last)
        return if association.reflection.belongs_to?

        last ? [ROW_LIMITS.end * last.keys.size / ((2 * last.row_count) + 1), FIRST_KEYS].max : FIRST_KEYS
      end

      def key_of(association) = @query.key.of(association.owner)

      # The positions of the owner's rows, which it is about to read.
      def take(association)
        key = key_of(association)
        @answers[key].tap { |positions| @place.note_answer(key, positions.size) }
      end
    end
  end
end
