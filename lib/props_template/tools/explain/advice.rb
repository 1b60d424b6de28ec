# frozen_string_literal: true

require_relative "../../loading/ahead/queries_ahead"
require_relative "../../log"
require_relative "../status/application_models"

module Props
  # What one measured line of a view spent its time on, why, and what to change.
  # @api private
  class Advice
    # These calls are part of the DSL, or of a chain or a loop that needs no mention.
    UNREMARKABLE = %w[
      with partial cache defer id_key fragment dig to_i to_f to_s utc iso8601 [] each each_with_index map
    ].freeze

    COLLECTION_METHODS = %w[size length count any? empty? exists? ids first last to_a].freeze

    ABOUT_PLAIN_RUBY = "Make that cheaper, store its result, or use cache!."

    attr_reader :line

    # +lines+ are all those of the render, and +includes+ is its Includes. +batch_reasons+ say why associations ran
    # their own queries.
    def initialize(line, source, lines, includes, batch_reasons)
      @batch_reasons = batch_reasons
      @line = line
      @text = source.text.scrub.lines[line.number - 1] if line.number.positive?
      @findings = source.findings.select { |finding| finding.line == line.number }
      @lines = lines
      @includes = includes
    end

    # The end of the document is written just past the last line.
    def worth_showing? = !@text.nil? && !advice.nil?

    # Milliseconds by part. A line's own time counts under the dearest kind of call that it has.
    def times = { own_part => @line.time, **@line.outside }

    def to_s
      runs = " in #{@line.runs} runs" if @line.runs > 1
      format("%<file>s:%<number>d %<time>.1f ms%<runs>s: %<advice>s",
             file: Log.short_path(@line.file), number: @line.number, time: @line.total, runs:, advice:)
    end

    private

    def own_part
      return :helpers if called(:helper_call).any?

      reads = @findings.any? { |it| it.topic == :reader_call || (it.name in "extract!" | "call") }
      reads ? :readers : :writing
    end

    def called(topic) = @findings.select { |it| it.topic == topic }.map(&:name).uniq - UNREMARKABLE

    def advice
      @advice ||= begin
        ahead, others = @line.reasons.partition { |reason| reason.word == Loading::QueriesAhead::WORD }
        preloads, others = others.partition { |reason| reason.word.match?(/\Apreload\b/) }
        known = [*about_queries, about_ahead(ahead.last), about_cache,
                 *preloads.map { about(_1, "The #{_1.word} did not wait") },
                 *others.first(2).map { about(_1, "#{_1.subject} took the plain way") }]
        known.compact.uniq.presence&.join(" ") || about_own_code
      end
    end

    # The last reason is the one for which batches were given up.
    def about_queries
      @line.queries.each_value.map do |group|
        group.advice(@batch_reasons.reverse.find { |reason| group.concerns?(reason) }) { @includes.words_for([group]) }
      end
    end

    # The search for a query's values may fail at first, and then succeed.
    def about_ahead(reason)
      about(reason, "A query was not sent ahead") if reason && @line.queries.each_value.any?(&:repeats?)
    end

    def about(reason, outcome) = "#{outcome}, because #{reason.cause}. #{reason.remedy}".rstrip

    def about_cache
      count = @line.cache_calls
      "It called the cache store #{count} times. Each miss is a write, and a key outside a loop is a read." if count > 3
    end

    # A shortcut decides once for each model, so a later line that calls the same word hears of no decision.
    def about_own_code
      return if @line.cache_calls.positive? # Its other calls may not have run.

      names = (called(:helper_call) + (called(:reader_call) - loading_words)).reject { |name| served?(name, [@line]) }
      plain, elsewhere = names.partition { |name| !served?(name, @lines) }
      return "It calls #{plain.first(3).to_sentence} as plain Ruby. #{ABOUT_PLAIN_RUBY}" if plain.any?

      mixed = elsewhere.find { |name| refused?(name) }
      "It calls #{mixed}, which has a shortcut for only some models." if mixed
    end

    # Reading an association or asking about its records is Rails' own code, which the application cannot make cheaper.
    def loading_words
      names = ApplicationModels.association_names & called(:reader_call)
      names.empty? ? names : names + COLLECTION_METHODS
    end

    def served?(name, lines) = lines.any? { |line| line.served.include?(name.delete_suffix("?")) }

    def refused?(name) = @lines.any? { |line| line.reasons.any? { |reason| reason.word == name.delete_suffix("?") } }
  end
end
