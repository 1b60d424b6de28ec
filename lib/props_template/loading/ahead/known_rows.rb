# frozen_string_literal: true

require_relative "rows"

module Props
  module Loading
    # All the Rows that a render may take a query's values from: its loops, the results of its batches and trips, and
    # the records of its recent queries. It reads no collection until it is asked.
    # @api private
    class KnownRows
      # A result is forgotten once later ones have this many rows, or are this many.
      CAPACITY = 10_000
      MAX_RESULTS = 32

      Result = Struct.new(:query, :columns, :rows) do
        def read = @read ||= Rows.of_result(query.statement&.table, columns, rows)
      end

      # Takes the RecentQueries and the CacheHits. The block gives the collections that the view walks, outermost first.
      def initialize(queries, hits, &loops)
        @queries = queries
        @hits = hits
        @loops = loops
        @results = []
        @read = {}.compare_by_identity
      end

      # Takes the rows that +query+ or its guesses gave.
      def add(query, columns, rows)
        return if rows.size < 2

        @results.unshift(Result.new(query, columns, rows.dup))
        @results.pop while @results.size > MAX_RESULTS || @results[...-1].sum { _1.rows.size } > CAPACITY
      end

      # The likeliest come first. An inner loop has only a few of the rows that came together, so it is the last.
      def all
        outer, *inner = @loops.call
        earlier = @read
        @read = {}.compare_by_identity
        read = ->(items) { @read[items] = earlier.fetch(items) { Rows.of_collection(items, @hits) } }
        lists = [*@queries.largest(MAX_RESULTS), *inner]
        [read.call(outer), *@results.map(&:read), *lists.map(&read)].compact.uniq
      end

      # Whether +rows+ are those of a loop, and so in the order in which they will ask.
      def walked?(rows) = @loops.call.any? { |items| @read[items].equal?(rows) }
    end
  end
end
