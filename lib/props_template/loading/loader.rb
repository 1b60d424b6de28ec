# frozen_string_literal: true

require_relative "../rails/active_record/declared_preloads"
require_relative "../rails/active_record/harmless_sql"
require_relative "../rails/active_record/loading_hooks"
require_relative "../rails/active_record/statements"
require_relative "../shortcuts/shortcut"
require_relative "cache_hits"
require_relative "count_batch"
require_relative "groups"
require_relative "id_batch"
require_relative "postponed_preload"
require_relative "postponed_preloads"
require_relative "record_batch"

module Props
  # Answers the association queries of one render from batches. An answer of nil lets Rails run its own query.
  #
  # A batch is only a hint. A row gets its part of one if it would now ask the same question, with no write since.
  # @api private
  class Loader < Shortcut
    # A group gets this many batches for one association. Each write or change of scope uses one up.
    MAX_BATCHES = 3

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
      return own_query(association, STRICT) if strict?(association)

      batch(RecordBatch, association)&.answer(association)
    end

    def count(association) = batch(CountBatch, association)&.answer(association)

    def ids(association) = batch(IdBatch, association)&.answer(association)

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

    def strict?(association)
      owner = association.owner
      owner.strict_loading? || association.reflection.strict_loading? || owner.try(:strict_loading_n_plus_one_only?)
    end

    def batch(kind, association)
      return if @documents.empty? || association.owner.new_record?

      group = @groups.of(association.owner) or return
      batches = group.batches(kind, association)
      batches.each { |batch| return batch if batch&.answers?(association, @writes) }
      new_batch(kind, association, group, batches) unless batches.frozen?
    end

    # nil stands for a turn that went by with no batch. A frozen list takes no more.
    def new_batch(kind, association, group, batches)
      return own_query(association, SCOPED) if scoped?(association.klass)
      return own_query(association, (UNSTEADY if batches.any?)).tap { batches.freeze } if batches.size >= MAX_BATCHES

      # Records that no loop is known to walk get a batch once a second one asks.
      return batches.push(nil).last if group.suggested? && batches.empty?

      @is_watching = true
      batch = attempt(association.owner.class, association.reflection.name) { kind.new(association, @groups, @writes) }
      return batches.freeze.then { nil } unless batch

      fill(batch, association, group, batches)
    end

    def fill(batch, association, group, batches)
      return unless batch.key?(association)

      keys = batch.keys_among(group, association, @hits)
      return batches.push(nil).last if keys.size < 2

      is_loaded = attempt(association.owner.class, association.reflection.name) { batch.load(association, keys, group) }
      return batches.freeze.then { nil } unless is_loaded

      batches << batch
      batch if batch.answers?(association, @writes)
    end

    def scoped?(model) = model.try(:global_current_scope) || model.current_scope.try(:proxy_association)

    def own_query(association, why)
      subject = [association.owner.class, association.reflection.name, why]
      note_reason(*subject.first(2), *why) if why && (@told ||= Set.new).add?(subject)
      nil
    end
  end
end
