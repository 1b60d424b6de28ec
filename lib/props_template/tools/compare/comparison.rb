# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "../../log"
require_relative "difference"
require_relative "sides"
require_relative "source_keys"
require_relative "view_state"
require_relative "write_guards"

module Props
  # Renders one view in our way and in the reference way, and reports how the two compare.
  #
  # The first render is the reference's. It is the response, and the only one whose side effects last.
  # @api private
  class Comparison
    EVENT = "compare.props_template"
    SKIP_EVENT = "skip_compare.props_template"

    # A suspected difference must last through this many more pairs of renders. One that has done so is not tried again.
    ROUNDS = 10

    # How many confirmed differences are remembered.
    CAPACITY = 512

    @confirmed = Concurrent::Map.new

    class << self
      attr_reader :confirmed

      def current = Thread.current[:props_template_comparison]
    end

    # The block renders the view with the locals that it is given.
    def initialize(template, view, locals, &render)
      @templates = [template]
      @view = view
      @locals = locals
      @sides = Sides.new(template, view, &render)
    end

    # Notes a template that the view renders.
    def note(template) = @templates.include?(template) || @templates.push(template)

    # Gives the response.
    def run
      Thread.current[:props_template_comparison] = self
      return respond.tap { skip("it runs on the jbuilder gem") } if @sides.both_on_gem?

      @state = harmlessly { ViewState.new(@view, @locals) }
      respond.tap { |response| harmlessly { compare(response.to_s) } if @state }
    ensure
      Thread.current[:props_template_comparison] = nil
    end

    private

    def respond
      @sides.response(@locals)
    rescue StandardError => e
      skip("it raised #{Sides.cause_of(e).class}")
      raise
    end

    def compare(response)
      first = ours
      # What our side missed has not been stored, so with caching on, only the reference would be timed on hits.
      second, last = first.missed? ? @state.without_caching { [reference, ours] } : [reference, ours]
      is_same = first.output == response || last.output == second.output
      report((find_difference([response, second.output], first.output) unless is_same), second, last)
    end

    # The block's value. If it raises, the comparison ends and the request goes on.
    def harmlessly
      yield
    rescue StandardError => e
      raise if Sides.time_limit?(e)

      give_up(Sides.cause_of(e))
      nil
    end

    def reference = @sides.reference(@state)

    def ours = @sides.ours(@state)

    def find_difference(references, own)
      return Difference.raised(own.error) if Sides::Failure === own

      suspected = Difference.new(references, own)
      return unless suspected.any?

      Comparison.confirmed.key?([name, suspected.path]) ? suspected : @state.without_caching { confirm }
    end

    # Each side has cache entries of its own, which may hold an older time or token, so these renders use none.
    def confirm
      first = reference.output
      own = ours.output
      return Difference.raised(own.error) if Sides::Failure === own

      difference = Difference.new([first, reference.output], own)
      ROUNDS.times { difference.narrow(reference.output, ours.output) if difference.any? }
      return unless difference.any?

      Comparison.confirmed[[name, difference.path]] = true if Comparison.confirmed.size < CAPACITY
      difference
    end

    def report(difference, theirs, own)
      message = difference && "#{name} #{describe(difference)}"
      Log.warn(message) if message
      announce(EVENT, identical: message.nil?, difference: message,
                      reference_time: theirs.milliseconds, native_time: own.milliseconds,
                      reference_queries: theirs.queries, native_queries: own.queries)
    end

    def describe(difference)
      return difference.describe(@sides.reference_name) unless defined?(::Rails.env) && ::Rails.env.production?

      difference.describe_without_data(@sides.reference_name, SourceKeys.new(@templates))
    end

    def give_up(error)
      reason = WriteGuards.refusal?(error) ? "it writes to the database" : "repeating it raised #{error.class}"
      Log.warn_once("#{name} cannot be compared, because #{reason}.")
      skip(reason)
    end

    def skip(reason) = announce(SKIP_EVENT, reason:)

    def announce(event, **facts)
      ActiveSupport::Notifications.instrument(event, { identifier:, **facts, templates: @templates.map(&:identifier) })
    end

    def identifier = ViewKind.page(@templates).identifier

    def name = Log.short_path(identifier)
  end
end
