# frozen_string_literal: true

require "timeout"
require_relative "../../analysis/view_kind"
require_relative "../../config"
require_relative "../../log"
require_relative "../../shortcuts/shortcuts"
require_relative "sandbox"
require_relative "write_guards"

module Props
  # The two ways in which a Comparison renders a view: ours, and the reference. The reference is the jbuilder gem for a
  # Jbuilder view, and has no shortcuts.
  # @api private
  class Sides
    # The output of our side when it raised.
    Failure = Struct.new(:error)

    class << self
      # What the view itself raised.
      def cause_of(error) = (error.cause if ActionView::Template::Error === error) || error

      def time_limit?(error) = [error, error.cause].any?(Timeout::Error)
    end

    # The block renders +template+ with the locals that it is given.
    def initialize(template, view, &render)
      @template = template
      @view = view
      @render = render
    end

    def reference_name = on_jbuilder? ? "Jbuilder" : "the plain way"

    # Whether our side would run on the jbuilder gem too.
    def both_on_gem? = on_jbuilder? && Jbuilder::Choice.needs_gem?(@template, @view)

    # The reference's output, from a render that has its usual side effects.
    def response(locals)
      return Shortcuts.without { Jbuilder::Choice.on_gem { @render.call(locals) } } if on_jbuilder?

      if ViewKind.jbuilder?(@template)
        Log.warn_once("The jbuilder gem is not loaded, so Jbuilder views are compared only with our own plain way.")
      end
      Shortcuts.without { @render.call(locals) }
    end

    # These two render again from +state+, and give the Sandbox that the render ran in.
    def reference(state) = repeat(state) { |locals| response(locals).to_s }

    def ours(state)
      repeat(state) do |locals|
        @render.call(locals).to_s
      rescue StandardError, ScriptError, SystemStackError => e
        raise if Sides.time_limit?(e) || WriteGuards.refusal?(Sides.cause_of(e))

        Failure.new(Sides.cause_of(e))
      end
    end

    private

    def on_jbuilder? = ViewKind.jbuilder?(@template) && Jbuilder::Original.templates?

    def repeat(state)
      WriteGuards.install(@view)
      empty_query_cache
      state.rewound { |locals| Sandbox.new.run { yield locals } }
    ensure
      empty_query_cache
    end

    # Otherwise it would answer all that our side is to send ahead, and keep those answers for the reference.
    def empty_query_cache
      return unless Props.config.batch_loading && defined?(::ActiveRecord::Base)

      ::ActiveRecord::Base.clear_query_caches_for_current_thread
    end
  end
end
