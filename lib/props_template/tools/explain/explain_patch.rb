# frozen_string_literal: true

require_relative "../../analysis/render_wrappers"
require_relative "../../config"
require_relative "../../shortcuts/shortcut"
require_relative "explanation"

module Props
  # Watches each view for `Props.config.explain`.
  # @api private
  module ExplainPatch
    # Tells the Explanation what each shortcut decided.
    module Verdicts
      private

      def batcher? = defined?(Loading::Batcher) ? is_a?(Loading::Batcher) : false

      def note_served(word) = Explanation.current&.note_served(word)

      def note_reason(*)
        known = reasons.size
        super.tap { Explanation.current&.note_reasons(reasons.drop(known), of_batches: batcher?) }
      end
    end

    def self.around(render)
      return yield render.locals unless Props.config.explain

      running = Explanation.current
      return Explanation.new.around(render.template, render.view) { yield render.locals } unless running

      running.watch(render.template, render.view)
      yield render.locals
    end
  end
end

Props::RenderWrappers.add(Props::ExplainPatch, outermost: true)
Props::Shortcut.prepend(Props::ExplainPatch::Verdicts)
