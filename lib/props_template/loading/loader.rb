# frozen_string_literal: true

require_relative "active_record/declared_preloads"
require_relative "../rails/active_record/harmless_sql"
require_relative "hooks"
require_relative "active_record/scope_code"
require_relative "../rails/active_record/statements"
require_relative "../shortcuts/shortcut"
require_relative "batcher"
require_relative "cache_hits"
require_relative "groups"
require_relative "postponed_preload"
require_relative "postponed_preloads"

module Props
  module Loading
    # Batch loading for one render. Its documents tell it what they walk, and Hooks ask it before each query.
    # @api private
    class Loader < Shortcut
      def initialize(view)
        super()
        @view = view
        @documents = []
        @groups = Groups.new { @documents.flat_map(&:loops) }
        @hits = CacheHits.new
        @extensions = {}.compare_by_identity
        @batcher = Batcher.new(@groups, @hits)
        @has_postponed = false
        @walked = @dug = nil
      end

      def run(&)
        Thread.current[Hooks::LOADER] = self
        # A streamed document is open before its view runs.
        streamed = @view.instance_variable_get(:@__json)
        start_document(streamed.__send__(:document!)) if streamed
        Statements.reporting_to(method(:before_statement), &).tap { PostponedPreloads.view_ended }
      ensure
        Thread.current[Hooks::LOADER] = nil
        PostponedPreloads.forget_outside_requests
      end

      def start_document(document)
        @groups.suggest_all(assigns) if @documents.empty?
        @documents << document
      end

      def end_document(document) = @documents.delete(document)

      # +entries+ has the entry that the cache gave for each key, or nil.
      def note_cache_reads(entries) = @hits.note_all(entries)

      # The same for +rows+ and their +entries+, whatever their keys are.
      def note_cached_rows(rows, entries) = @hits.note_all(rows.zip(entries))

      def note_cache_read(key, entry) = @hits.note(key, entry)

      # A builder is about to load +relation+ and write its records.
      def note_walk(relation) = @walked = relation

      def note_dig(items)
        @dug = items
        @batcher.note_dig
      end

      def records(association) = (@batcher.records(association) unless @documents.empty?)

      def count(association) = (@batcher.count(association) unless @documents.empty?)

      def column(association, name) = (@batcher.column(association, name) unless @documents.empty?)

      def reasons = super + @batcher.reasons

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

        @has_postponed = true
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
        return if !(@has_postponed || @batcher.started?) || HarmlessSql.plain_read?(sql, name)

        PostponedPreloads.before_write
        @batcher.note_write
      end
    end
  end
end
