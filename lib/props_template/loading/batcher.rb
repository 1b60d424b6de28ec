# frozen_string_literal: true

require_relative "../shortcuts/shortcut"
require_relative "active_record/association_key"
require_relative "active_record/association_question"
require_relative "column_batch"
require_relative "count_batch"
require_relative "place"
require_relative "record_batch"

module Props
  module Loading
    # Answers the association queries of one render from batches. An answer of nil lets Rails run its own query.
    # @api private
    class Batcher < Shortcut
      # A group whose rows never ask the same then costs little more than it does by lazy loading.
      MAX_FAILURES = 2

      STRICT = ["strict_loading applies to it", "Preload it."].freeze
      SCOPED = ["a `scoping` block applies to it", "Read it outside that block."].freeze
      NEW = ["its owner has not been saved", "Assign the associated record to it."].freeze
      ALONE = ["no loop or query of this request has its owner together with others that need it",
               "Load those owners in one query, and give that list to json."].freeze
      ODD_KEY = ["only the database can match its key, which is nil, or text with quotes or beyond ASCII",
                 "Preload it."].freeze
      UNSTEADY = ["its scope or its connection changes from row to row, or the loop writes, reloads, " \
                  "opens a transaction or calls a rare SQL function", "Move that out of the loop."].freeze

      # The block gives the Page, and is not for the superclass.
      def initialize(groups, hits, &page)
        super(&nil)
        @groups = groups
        @hits = hits
        @page = page
        @places = Hash.new { |all, reflection| all[reflection] = {} }.compare_by_identity
        @told = Hash.new { |all, why| all[why] = Set.new.compare_by_identity }.compare_by_identity
        @epoch = 0
        @is_started = @is_querying = false
      end

      # Whether a batch has run, and whether one is running.
      def started? = @is_started

      def querying? = @is_querying

      def end_batches = @epoch += 1

      def finish = @places.each_value { |by_model| by_model.each_value { _1.each_value(&:finish) } }

      def records(association)
        return own_query(association, STRICT) if AssociationQuestion.strict?(association)

        batch_for(association, :records) { |place| RecordBatch.new(@groups, place, @epoch) }&.answer(association)
      end

      def count(association, is_exact)
        batch_for(association, :count) { |place| CountBatch.new(place, @epoch) }&.answer(association, is_exact)
      end

      # A composite primary key is an Array of names.
      def column(association, name)
        return unless name in String | Symbol
        return own_query(association, STRICT) if AssociationQuestion.strict?(association)

        batch_for(association, name.to_s) { |place| ColumnBatch.new(name.to_s, place, @epoch) }&.answer(association)
      end

      private

      # The block makes an empty batch.
      def batch_for(association, topic)
        return own_query(association, NEW) if association.owner.new_record?

        group = @groups.of(association.owner) or return own_query(association, ALONE)
        place = place_of(association, topic)
        rest = place.ask and return own_query(association, rest.why)
        tries = group.tries(place)
        tries.batches.each { |batch| return batch if batch.answers?(association, @epoch) }
        add(yield(place), association, group, place) if tries.failures <= MAX_FAILURES
      end

      # A polymorphic association has a place for each model.
      def place_of(association, topic)
        reflection = association.reflection
        model = reflection.polymorphic? ? association.klass : association.owner.class.base_class
        (@places[reflection][model] ||= {})[topic] ||= Place.new(@page.call, [model.name, reflection.name, topic])
      end

      def add(batch, association, group, place)
        tries = group.tries(place)
        why = (SCOPED if AssociationQuestion.scoped?(association)) || repeated(association, tries, place)
        why ||= place.why unless place.promising?
        return failure(association, tries, why) if why

        values = values_among(group, association, batch)
        # One key is worth a batch only if it is asked for again, as that of a shared parent is.
        return failure(association, tries, ALONE) if values.size < 2 && tries.failures.zero?
        return failure(association, tries, ODD_KEY) if AssociationKey.value_of(association).nil?

        fill(batch, association, values, group, place)
      end

      # An earlier batch had this owner's answer, and it no longer holds.
      def repeated(association, tries, place)
        return unless tries.batches.any? { |batch| batch.asked_for?(association) }

        place.why = UNSTEADY
        UNSTEADY if (tries.failures += 1) > MAX_FAILURES
      end

      def values_among(group, association, batch)
        reflection = association.reflection
        read = ->(column) { group.values(column, association, @hits, for_loaded: batch.for_loaded?) }
        values = read.call(Array(AssociationKey.owner_column(reflection)).first)
        return values.compact unless reflection.polymorphic?

        own_type = association.owner[reflection.foreign_type]
        values.zip(read.call(reflection.foreign_type)).filter_map { |value, type| value if type == own_type }
      end

      # The query runs outside the checks, which would hold back a request's time limit.
      def fill(batch, association, values, group, place)
        tries = group.tries(place)
        return place.close unless checking(association) { batch.prepare(association, values, tries.batches) }
        return failure(association, tries, ODD_KEY) unless batch.asked_for?(association)
        # A scope that reads the clock has changed already.
        return own_query(association, UNSTEADY) || place.close unless batch.answers?(association, @epoch)

        fault = querying { batch.load(association, group) }
        return fill(batch, association, values, group, place) if Batch::TOO_LARGE.equal?(fault) && batch.may_grow?

        fault ? own_query(association, fault) || place.rest(fault) : tries.batches.unshift(batch).first
      end

      def querying
        @is_started = @is_querying = true
        yield
      ensure
        @is_querying = false
      end

      def checking(association, &) = attempt(association.owner.class, association.reflection.name, &)

      def failure(association, tries, why)
        tries.failures += 1
        own_query(association, why)
      end

      def own_query(association, why)
        is_new = why && @told[why].add?(association.reflection)
        note_reason(association.owner.class, association.reflection.name, *why) if is_new
        nil
      end
    end
  end
end
