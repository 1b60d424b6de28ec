# frozen_string_literal: true

require_relative "../rails/active_record/association_question"
require_relative "../rails/active_record/declared_preloads"
require_relative "../rails/active_record/harmless_sql"
require_relative "../rails/active_record/loading_hooks"
require_relative "../rails/active_record/scope_code"
require_relative "../rails/active_record/statements"
require_relative "../shortcuts/shortcut"
require_relative "cache_hits"
require_relative "column_batch"
require_relative "count_batch"
require_relative "groups"
require_relative "iteration"
require_relative "postponed_preload"
require_relative "postponed_preloads"
require_relative "record_batch"

module Props
  # Answers the association queries of one render from batches. An answer of nil lets Rails run its own query.
  #
  # A batch is only a hint. A row gets its part of one if it would now ask the same question, with no write since.
  # @api private
  class Loader < Shortcut
    STRICT = ["strict_loading applies to it", "Preload it."].freeze
    SCOPED = ["a `scoping` block applies to it", "Read it outside that block."].freeze
    UNSTEADY = ["its scope, its key or its connection changes from row to row, or the loop writes to the database",
                "Move that change out of the loop."].freeze

    def initialize(view)
      super()
      @view = view
      @documents = []
      @groups = Groups.new { @documents.flat_map(&:loops) }
      @hits = CacheHits.new
      @extensions = {}.compare_by_identity
      @told = Set.new
      @writes = 0
      @is_watching = false
      @walked = @dug = nil
    end

    def run(&)
      Thread.current[LoadingHooks::LOADER] = self
      # A streamed document is open before its view runs.
      streamed = @view.instance_variable_get(:@__json)
      start_document(streamed.__send__(:document!)) if streamed
      Statements.reporting_to(method(:before_statement), &).tap { PostponedPreloads.view_ended }
    ensure
      Thread.current[LoadingHooks::LOADER] = nil
      PostponedPreloads.forget_outside_requests
    end

    def start_document(document)
      @groups.suggest_all(assigns) if @documents.empty?
      @documents << document
    end

    def end_document(document) = @documents.delete(document)

    # +entries+ has the entry that the cache gave for each key, or nil.
    def note_cache_reads(entries) = @hits.note_all(entries)

    def note_cache_read(key, entry) = @hits.note(key, entry)

    # A builder is about to load +relation+ and write its records.
    def note_walk(relation) = @walked = relation

    def note_dig(items) = @dug = items

    def records(association)
      return own_query(association, STRICT) if AssociationQuestion.strict?(association)

      answer(association, RecordBatch) { RecordBatch.new(association, @groups, @writes) }
    end

    def count(association) = answer(association, CountBatch) { CountBatch.new(association, @groups, @writes) }

    # A composite primary key is an Array of names.
    def column(association, name)
      return unless name in String | Symbol

      answer(association, name.to_sym) { ColumnBatch.new(name.to_s, association, @groups, @writes) }
    end

    # The block's value, which is the same for each owner if the scopes cannot change.
    def extensions(reflection)
      @extensions.fetch(reflection) { @extensions[reflection] = (yield if ScopeCode.steady?(reflection)) } || yield
    end

    # Takes the records that +relation+ has just loaded, and gives whether its preloads are put off.
    def postpone_preloads(relation, records)
      return false if @documents.empty? || records.empty?

      @groups.suggest(records)
      return false if DeclaredPreloads.of(relation).empty? || !page_relation?(relation)

      dug = relation.equal?(@dug)
      preload = attempt(relation.klass, "preload") { PostponedPreload.new(relation, records, dug:) }
      return false unless preload

      @is_watching = true
      PostponedPreloads.add(preload)
    end

    # Those of +records+ to load for when +owner+ needs something.
    def likely_readers(records, owner) = @hits.likely_readers(records, owner)

    # Makes groups of what has just been preloaded for +records+.
    def note_preloaded(records) = @groups.add_associated(records)

    private

    def assigns = @view.try(:assigns)&.values || []

    # Any other relation may be on its way to a cache, where its records must arrive whole.
    def page_relation?(relation)
      [@walked, @dug, *@documents.flat_map(&:loops), *assigns].any? { |it| relation.equal?(it) }
    end

    def before_statement(sql, name)
      return if !@is_watching || HarmlessSql.keeps_rows?(sql, name)

      PostponedPreloads.before_write
      @writes += 1
    end

    # The block makes an empty batch for +topic+.
    def answer(association, topic, &)
      return if @documents.empty? || association.owner.new_record?

      group = @groups.of(association.owner) or return
      batches = group.batches(topic, association)
      batch = batches.for(association, @writes) || (add_batch(association, group, batches, &) unless batches.closed?)
      batch&.answer(association)
    end

    def add_batch(association, group, batches)
      return own_query(association, SCOPED) if AssociationQuestion.scoped?(association)
      return give_up(association, batches) if batches.exhausted?
      # Records that nothing seems to walk get a batch once a second one asks.
      return batches.pass if group.suggested? && batches.untried? && (@dug || !Iteration.running?)

      @is_watching = true
      is_possible = attempt(association.owner.class, association.reflection.name) do
        fill(yield, association, group, batches)
        true
      end
      is_possible ? batches.for(association, @writes) : batches.close
    end

    def fill(batch, association, group, batches)
      return unless batch.key?(association)

      keys = batch.keys_among(group, association, @hits)
      keys.size > 1 ? batches.add(batch.load(association, keys, group)) : batches.pass
    end

    def give_up(association, batches)
      own_query(association, UNSTEADY) if batches.any?
      batches.close
    end

    def own_query(association, why)
      subject = [association.owner.class, association.reflection.name]
      note_reason(*subject, *why) if @told.add?([*subject, why.first])
      nil
    end
  end
end
