# frozen_string_literal: true

require "set"
require_relative "query_group"

module Props
  # Measures the time that each line of some templates takes, apart from the lines that it calls.
  #
  # Only the templates' own code is traced, so helpers and readers run at their usual speed.
  # @api private
  class LineClock
    # What one line did. +time+ is its own milliseconds, and +outside+ has those of :queries and :cache. +served+ has
    # the words that a shortcut took on while it ran, and +reasons+ says why others took the plain way.
    Line = Struct.new(:file, :number, :runs, :time, :outside, :cache_calls, :queries, :served, :reasons) do
      def self.at(file, number) = new(file, number, 0, 0.0, Hash.new(0.0), 0, {}, Set.new, Set.new)

      def total = time + outside.values.sum

      def add_query(origin, event) = (queries[QueryGroup.key(origin)] ||= QueryGroup.new(origin)).add(origin, event)
    end

    EVENTS = { /\A(sql|instantiation)\.active_record\z/ => :queries, /\Acache_\w+\.active_support\z/ => :cache }.freeze

    # Rails' own bookkeeping, and the batches, need no advice.
    NOT_COUNTED = /\A(SCHEMA|TRANSACTION)\z| Batch (Load|Count|Pluck)\z/

    # A subscriber.
    Listener = Struct.new(:clock, :part) do
      def start(name, _id, payload)
        counts = !name.start_with?("instantiation") && !NOT_COUNTED.match?(payload[:name].to_s)
        clock.enter(part, (payload if counts))
      end

      def finish(*) = clock.leave
    end

    # The Line that is running, or nil.
    attr_reader :line

    # Takes the QueryOrigins that traces the same render.
    def initialize(origins)
      @origins = origins
      @lines = {}
      @traces = {}
      @callers = []
      @parts = []
      @line = nil
      @thread = Thread.current
    end

    def lines = @lines.values

    def measure
      subscribers = EVENTS.map { |names, part| ActiveSupport::Notifications.subscribe(names, Listener.new(self, part)) }
      @since = now
      yield
    ensure
      @traces.each_value(&:disable)
      subscribers.each { |subscriber| ActiveSupport::Notifications.unsubscribe(subscriber) }
    end

    # The block gives the compiled method of +template+. The time that compiling takes is left out.
    def trace(template)
      return if @traces.key?(template)

      charge
      trace = TracePoint.new(:line, :call, :return, :b_call, :b_return) { |point| see(point, template.identifier) }
      trace.enable(target: yield)
      @traces[template] = trace
      @since = now
    end

    # +event+ is the payload of a call that counts, or nil.
    def enter(part, event)
      return unless Thread.current == @thread

      charge
      count(part, event) if @line && event && @parts.empty?
      @parts.push(part)
    end

    def leave
      return unless Thread.current == @thread

      charge
      @parts.pop
    end

    private

    def count(part, event) = part == :cache ? @line.cache_calls += 1 : @line.add_query(@origins.current, event)

    def see(point, file)
      return unless Thread.current == @thread

      charge
      case point.event
      when :line then reach(file, point.lineno)
      when :call, :b_call then @callers.push(@line)
      else @line = @callers.pop
      end
      @since = now
    end

    def reach(file, number)
      line = @lines[[file, number]] ||= Line.at(file, number)
      line.runs += 1 unless line.equal?(@line)
      @line = line
    end

    def charge
      elapsed = now - @since
      @since += elapsed
      return unless @line

      @parts.empty? ? @line.time += elapsed : @line.outside[@parts.first] += elapsed
    end

    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
  end
end
