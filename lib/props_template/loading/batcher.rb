# frozen_string_literal: true

require_relative "active_record/association_question"
require_relative "../shortcuts/shortcut"
require_relative "column_batch"
require_relative "count_batch"
require_relative "iteration"
require_relative "record_batch"

module Props
  module Loading
    # Answers the association queries of one render from batches. An answer of nil lets Rails run its own query.
    #
    # A batch is only a hint. A row gets its part of one if it would now ask the same question, with no write since.
    # @api private
    class Batcher < Shortcut
      STRICT = ["strict_loading applies to it", "Preload it."].freeze
      SCOPED = ["a `scoping` block applies to it", "Read it outside that block."].freeze
      UNSTEADY = ["its scope, its key or its connection changes from row to row, or the loop writes to the database",
                  "Move that change out of the loop."].freeze

      def initialize(groups, hits)
        super()
        @groups = groups
        @hits = hits
        @told = Set.new
        @writes = 0
        @is_started = @is_digging = false
      end

      # Until then, no write matters.
      def started? = @is_started

      def note_write = @writes += 1

      def note_dig = @is_digging = true

      def records(association)
        return own_query(association, STRICT) if AssociationQuestion.strict?(association)

        answer(association, RecordBatch) { RecordBatch.new(association, @groups, @writes) }
      end

      def count(association) = answer(association, CountBatch) { CountBatch.new(association, @groups, @writes) }

      # A composite primary key is an Array of names.
      def column(association, name)
        return unless name in String | Symbol
        return own_query(association, STRICT) if AssociationQuestion.strict?(association)

        answer(association, name.to_sym) { ColumnBatch.new(name.to_s, association, @groups, @writes) }
      end

      private

      # The block makes an empty batch for +topic+.
      def answer(association, topic, &)
        return if association.owner.new_record?

        group = @groups.of(association.owner) or return
        batches = group.batches(topic, association)
        batch = batches.for(association, @writes) || (add_batch(association, group, batches, &) unless batches.closed?)
        batch&.answer(association)
      end

      def add_batch(association, group, batches, &)
        return own_query(association, SCOPED) if AssociationQuestion.scoped?(association)
        return give_up(association, batches, (UNSTEADY if batches.any?)) if batches.exhausted?
        # Records that nothing seems to walk get a batch once a second one asks.
        return batches.pass if group.suggested? && batches.untried? && (@is_digging || !Iteration.running?)

        batch = checking(association, &) or return batches.close
        fill(batch, association, group, batches) if batch.key?(association)
      end

      # The query runs outside the checks, which would hide its errors and hold back a request's time limit.
      def fill(batch, association, group, batches)
        keys = batch.keys_among(group, association, @hits)
        return batches.pass if keys.size < 2
        return batches.close unless checking(association) { batch.prepare(association, keys) }
        # A scope that reads the clock has changed already.
        return give_up(association, batches, UNSTEADY) unless batch.answers?(association, @writes)

        @is_started = true
        fault = batch.load(association, group)
        return give_up(association, batches, fault) if fault

        batches.add(batch)
        batch
      end

      def checking(association, &) = attempt(association.owner.class, association.reflection.name, &)

      def give_up(association, batches, why)
        own_query(association, why) if why
        batches.close
      end

      def own_query(association, why)
        subject = [association.owner.class, association.reflection.name]
        note_reason(*subject, *why) if @told.add?([*subject, why.first])
        nil
      end
    end
  end
end
