# frozen_string_literal: true

require_relative "../analysis/view_kind"
require_relative "../rails/active_record/harmless_sql"
require_relative "../rails/active_record/statements"
require_relative "active_record/scope_code"
require_relative "active_record/query"
require_relative "ahead/known_rows"
require_relative "ahead/queries_ahead"
require_relative "batcher"
require_relative "cache_hits"
require_relative "groups"
require_relative "hooks"
require_relative "page"
require_relative "waiting_preloads"

module Props
  module Loading
    # Batch loading for one render. Its documents tell it what they walk and skip, and the Hooks ask it before a query.
    # @api private
    class Loader
      def initialize(template, view, queries)
        @template = template
        @view = view
        @documents = []
        @groups = Groups.new(queries) { @documents.flat_map(&:loops) }
        @hits = CacheHits.new
        @batcher = Batcher.new(@groups, @hits) { page }
        @rows = KnownRows.new(queries, @hits) { @documents.flat_map(&:loops) }
        @ahead = QueriesAhead.new(@rows) { page }
        @preloads = WaitingPreloads.new(@hits)
        @extensions = {}.compare_by_identity
        @page = nil
        @has_skipped = @has_declined = false
      end

      def run(&)
        Thread.current[Hooks::LOADER] = self
        # A streamed document is open before its view runs.
        streamed = @view.instance_variable_get(:@__json)
        start_document(streamed.__send__(:document!)) if streamed
        Statements.reporting_to(self, &).tap { finish }
      ensure
        Thread.current[Hooks::LOADER] = nil
        @preloads.drop
      end

      # A props layout runs before its page.
      def note_template(template)
        @page = nil unless @template.equal?(@template = ViewKind.page([@template, template]))
      end

      def start_document(document)
        @has_skipped ||= document.chooses_fields?
        @documents << document
      end

      def end_document(document) = @documents.delete(document)

      # Takes a cache key, or a row of a cached collection, and its entry or nil.
      def note_cache_read(key, entry)
        @has_skipped = true if entry
        @hits.note(key, !entry.nil?)
        page.caches = true if @has_declined
      end

      def note_cache_miss = @preloads.run_for_misses

      def note_dig
        @has_skipped = true
        @groups.ignore_queries
        @preloads.note_dig
      end

      # The Batcher, unless the view runs on the jbuilder gem.
      def batcher = (@batcher unless @documents.empty?)

      # Takes a connection and the arguments of its `select_all`. nil if no such query is ever sent ahead.
      def query(...) = (Query.of(...) if batcher)

      # The block runs +query+ in the plain way.
      def result(query, &)
        return @ahead.result(query, &) unless @batcher.querying?

        yield.tap { |result| @rows.add(query, result.columns, result.rows) }
      end

      def end_batches
        @batcher.end_batches
        @ahead.end_batches
      end

      def reasons = @preloads.reasons + @batcher.reasons + @ahead.reasons

      # The block's value, which is the same for each owner if the scopes cannot change.
      def extensions(reflection)
        @extensions.fetch(reflection) { @extensions[reflection] = (yield if ScopeCode.steady?(reflection)) } || yield
      end

      # Takes the records that +relation+ has just loaded, and gives whether its preloads are taken care of.
      def postpone_preloads(relation, records)
        return false if @documents.empty? || records.empty? || @preloads.running?

        @has_declined = !@has_skipped && !caches?
        !@has_declined && @preloads.add(relation, records)
      end

      # Statements calls this before each is sent.
      def before_statement(sql, name)
        return if @batcher.querying? || !holds_rows? || HarmlessSql.plain_read?(sql, name)

        @preloads.run_before_statement
        end_batches
      end

      private

      def holds_rows? = @batcher.started? || @preloads.any? || @ahead.started?

      def page = @page ||= Page.of(@template, @view.lookup_context)

      def caches? = @view.controller.try(:perform_caching) != false && page.caches?(@template, @view.lookup_context)

      # Where no row was skipped after all, the records end as they would without this gem.
      def finish
        @preloads.run_all unless @has_skipped
        @batcher.finish
        @ahead.finish
      end
    end
  end
end
