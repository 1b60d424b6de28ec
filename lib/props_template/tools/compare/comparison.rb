# frozen_string_literal: true

require "timeout"
require_relative "../../analysis/view_kind"
require_relative "../../log"
require_relative "../../shortcuts/shortcut"
require_relative "../../shortcuts/shortcuts"
require_relative "difference"
require_relative "view_state"

module Props
  # Renders one view in our way and in the reference way, and reports how the two compare. The reference is the
  # jbuilder gem for a Jbuilder view, and the way with no shortcuts for a props view.
  #
  # The first render is the reference's, and is the response. The timed ones come last, so that each side finds
  # the same things loaded.
  # @api private
  class Comparison
    EVENT = "compare.props_template"

    # A suspected difference must last through this many more pairs of renders. One that has done so is not tried again.
    ROUNDS = 10

    # Our render raised.
    Failure = Struct.new(:error)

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
      @render = render
    end

    # Notes a template that the view renders.
    def note(template) = @templates.include?(template) || @templates.push(template)

    # Gives the response.
    def run
      Thread.current[:props_template_comparison] = self
      @state = ViewState.new(@view, @locals)
      response = as_reference { @render.call(@locals) }
      @state.keeping_outcome { compare(response.to_s) }
      response
    ensure
      Thread.current[:props_template_comparison] = nil
    end

    private

    def compare(response)
      first = ours
      second, reference_time = timed { reference }
      last, native_time = timed { ours }
      difference = (find_difference([response, second], first) unless first == response || last == second)
      report(difference, reference_time, native_time)
    rescue StandardError => e
      raise if time_limit?(e)

      Log.warn_once("#{name} cannot be compared, because rendering it again raised #{(e.cause || e).class}.")
    end

    def as_reference(&)
      return Shortcuts.without(&) unless ViewKind.jbuilder?(@templates.first)
      return Jbuilder::Choice.on_gem(&) if Jbuilder::Original.templates?

      Log.warn_once("The jbuilder gem is not loaded, so Jbuilder views are compared only with our own plain way.")
      Shortcuts.without(&)
    end

    def reference = as_reference { @render.call(@state.rewind) }.to_s

    def ours
      @render.call(@state.rewind).to_s
    rescue StandardError, ScriptError, SystemStackError => e
      raise if time_limit?(e)

      Failure.new(ActionView::Template::Error === e ? e.cause : e)
    end

    def time_limit?(error) = [error, error.cause].any?(Timeout::Error)

    def timed
      start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
      [yield, Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - start]
    end

    def find_difference(references, own)
      return Difference.raised(own.error) if Failure === own

      suspected = Difference.new(references, own)
      return unless suspected.any?

      Comparison.confirmed.key?([name, suspected.path]) ? suspected : confirm
    end

    # Each side has cache entries of its own, which may hold an older time or token, so these renders use none.
    def confirm
      difference = @state.without_caching do
        first = reference
        own = ours
        next Difference.raised(own.error) if Failure === own

        suspected = Difference.new([first, reference], own)
        ROUNDS.times { suspected.narrow(reference, ours) if suspected.any? }
        suspected
      end
      return unless difference.any?

      Comparison.confirmed[[name, difference.path]] = true if Comparison.confirmed.size < Shortcut::CAPACITY
      difference
    end

    def report(difference, reference_time, native_time)
      is_production = defined?(::Rails.env) && ::Rails.env.production?
      message = difference && "#{name} #{difference.describe(reference_name, values: !is_production)}"
      Log.warn(message) if message
      payload = { identifier:, identical: message.nil?, difference: message, reference_time:, native_time: }
      ActiveSupport::Notifications.instrument(EVENT, payload.merge(templates: @templates.map(&:identifier)))
    end

    def reference_name
      ViewKind.jbuilder?(@templates.first) && Jbuilder::Original.templates? ? "Jbuilder" : "the plain way"
    end

    def identifier = ViewKind.page(@templates).identifier

    def name = Log.short_path(identifier)
  end
end
