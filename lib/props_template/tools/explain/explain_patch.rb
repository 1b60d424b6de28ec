# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "../../config"
require_relative "../../shortcuts/shortcut"
require_relative "explanation"

module Props
  # Watches each view for `Props.config.explain`.
  module ExplainPatch
    # Tells the Explanation what each shortcut decided.
    module Verdicts
      private

      def attempt(owner, word) = super.tap { |served| Explanation.current&.note_served(word) if served }

      def note_reason(*) = super.tap { Explanation.current&.note_reasons(reasons) }
    end

    def render(view, ...)
      return super unless Props.config.explain && ViewKind.ours?(self)

      if (running = Explanation.current)
        running.watch(self, view)
        super
      else
        Explanation.new.around(self, view) { super }
      end
    end
  end
end

ActionView::Template.prepend(Props::ExplainPatch)
Props::Shortcut.prepend(Props::ExplainPatch::Verdicts)
