# frozen_string_literal: true

module Props
  # Measures the time that each line of some templates takes, apart from the lines that it calls.
  #
  # Only the templates' own code is traced, so helpers and readers run at their usual speed.
  # @api private
  class LineClock
    # +time+ is in milliseconds. +outside+ has the time and +calls+ the number of calls, for :queries and :cache.
    Line = Struct.new(:file, :number, :runs, :time, :outside, :calls) do
      def total = time + outside.values.sum
    end

    EVENTS = { /\A(sql|instantiation)\.active_record\z/ => :queries, /\Acache_\w+\.active_support\z/ => :cache }.freeze

    # A subscriber.
    Listener = Struct.new(:clock, :part) do
      def start(name, _id, payload) = clock.enter(part, counts: !name.start_with?("inst") && payload[:name] != "SCHEMA")

      def finish(*) = clock.leave
    end

    def initialize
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

    def enter(part, counts:)
      return unless Thread.current == @thread

      charge
      @line.calls[part] += 1 if @line && counts && @parts.empty?
      @parts.push(part)
    end

    def leave
      return unless Thread.current == @thread

      charge
      @parts.pop
    end

    private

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
      line = @lines[[file, number]] ||= Line.new(file, number, 0, 0.0, Hash.new(0.0), Hash.new(0))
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
