# frozen_string_literal: true

require_relative "../../shortcuts/shortcut"
require_relative "../place"
require_relative "answers"
require_relative "guesser"
require_relative "series"
require_relative "trip"

module Props
  module Loading
    # Answers the queries that one render repeats, by sending them before they are asked.
    #
    #   json.array!(@posts) { |post| json.likes post.likes.where(kind: "up").count }
    #
    #   SELECT COUNT(*) FROM likes WHERE post_id = 4 AND kind = 'up'   -- The first post runs its own query.
    #   SELECT COUNT(*) FROM likes WHERE post_id = 9 AND kind = 'up'   -- So does the second. Only one value differs.
    #
    # The Guesser finds 4 and 9 in the column `id` of the loop's rows. So the statement is sent with the id of each
    # later post, all in one Trip. The third post then builds its query as ever, and finds its result among the Answers.
    # The Page remembers that column, so in later requests the trip follows the first post's query.
    #
    # A result is handed out once, for the very same SQL and values, and only until a statement ends the batches. So a
    # wrong guess costs nothing but time.
    # @api private
    class QueriesAhead < Shortcut
      # A view may write SQL without end. The oldest series are forgotten.
      MAX_SERIES = 200

      # What the reasons call any query. No column or helper has this name.
      WORD = "a repeated query"

      # Takes the KnownRows. The block gives the Page, and is not for the superclass.
      def initialize(rows, &page)
        super(&nil)
        @rows = rows
        @page = page
        @answers = Answers.new
        @series = {}
        @firsts = {}
      end

      # Whether a trip has been made.
      def started? = @answers.started?

      def end_batches
        @answers.drop_results
        @series.each_value(&:interrupt)
        @firsts.transform_values! { nil }
      end

      def finish = @series.each_value(&:finish)

      # The result of +query+. The block runs it in the plain way.
      def result(query, &)
        return first_result(query, &) if first?(query)
        return yield unless query.statement

        answer = @answers.take(query.key)
        return answer if answer && !query.needs_database?

        started = Trip.now
        result = yield
        follow(query, result, Trip.now - started) if query.statement.readable?
        result
      end

      private

      # Most pages repeat no query. So no SQL is read until a name comes again, unless the page has made trips before.
      def first?(query) = !@firsts.key?(query.name) && @firsts.size < MAX_SERIES && @page.call.sources.empty?

      def first_result(query)
        result = yield
        @firsts[query.name] = query
        note_rows(query, result)
        result
      end

      def follow(query, result, seconds)
        catch_up(query)
        series = series_of(query.session, query.statement) { note_rows(query, result) }
        send_ahead(series, query, result) if series.add(query.statement, seconds)
        series.tell_reason { |why| note_reason(nil, WORD, *why) }
      end

      # Reads the first query that had the name of +query+.
      def catch_up(query)
        statement = @firsts[query.name]&.statement or return

        @firsts[query.name] = nil
        @answers.take(query.key(statement))
        series_of(query.session, statement) { nil }.add(statement, Float::INFINITY) if statement.readable?
      end

      # The block runs for a new one.
      def series_of(session, statement)
        @series[[session, statement.shape]] ||= begin
          yield
          @series.shift.last.finish if @series.size >= MAX_SERIES
          Series.new(Place.new(@page.call, [statement.shape.hash]))
        end
      end

      # Records are among the RecentQueries.
      def note_rows(query, result) = (@rows.add(query, result.columns, result.rows) unless query.loads_records?)

      def send_ahead(series, query, result)
        guesses = attempt(nil, WORD) { guesses_for(series, query, result) } or return series.place.close

        make_trip(series, query, result, guesses) if guesses.any?
      end

      def guesses_for(series, query, result)
        guesser = Guesser.new(@rows, query.statement, is_eager: series.eager?) { |value| query.text_of(value) }
        guesses = series.guesses(guesser, result.rows.size) { |guess| !@answers.known?(query.key(guess)) }
        query.expect_sendable if guesses
        guesses.to_a
      end

      def make_trip(series, query, result, guesses)
        trip = Trip.new(query, result, guesses, series.seconds)
        trip.run { @answers.add(trip, series.place) }
        series.note_trip(trip)
        @rows.add(query, result.columns, result.rows + trip.rows)
      end
    end
  end
end
