# frozen_string_literal: true

require_relative "../../log"

module Props
  # What one measured line of a view spent its time on, why, and what to change.
  # @api private
  class Advice
    # These calls are part of the DSL, or of a chain or a loop that needs no mention.
    UNREMARKABLE = %w[
      with partial cache defer id_key fragment dig to_i to_f to_s utc iso8601 [] each each_with_index map
    ].freeze

    attr_reader :line

    # +served+ has the words that a shortcut took on, and +reasons+ says why others took the plain way.
    def initialize(line, source, served, reasons)
      @line = line
      @text = source.text.scrub.lines[line.number - 1] if line.number.positive?
      @findings = source.findings.select { |finding| finding.line == line.number }
      @served = served
      @reasons = reasons
    end

    # The end of the document is written just past the last line.
    def in_source? = !@text.nil?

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
      outside = [about_queries, about_cache].compact
      reasons = @reasons.select { |reason| @text.match?(/\b#{Regexp.escape(reason.word)}(?!\w)/) }
      known = reasons.first(2).map { |it| "#{it.subject} took the plain way, because #{it.cause}. #{it.remedy}" }
      (outside + known).presence&.join(" ") || about_own_code
    end

    def about_queries
      count = @line.calls[:queries]
      return "It ran #{count} queries. Preload what it reads, or compute it in one query." if count > 1

      "It ran a query, and made its records. Select fewer rows or columns." if count == 1
    end

    def about_cache
      count = @line.calls[:cache]
      "It called the cache store #{count} times. Each miss is a write, and a key outside a loop is a read." if count > 3
    end

    def about_own_code
      plain = (called(:helper_call) + called(:reader_call)).reject { |name| @served.include?(name.delete_suffix("?")) }
      return "It is already written natively." if plain.empty?
      return "The page is too small for shortcuts to pay. Nothing needs to change." if @served.empty? && @line.runs < 8

      "It calls #{plain.first(3).to_sentence} as plain Ruby. Make that cheaper, store its result, or use cache!."
    end
  end
end
