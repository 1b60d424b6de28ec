# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "../../config"
require_relative "comparison"

module Props
  # Hands a view to a Comparison, for the share of requests that `Props.config.compare` asks for.
  module ComparePatch
    CHOSEN = "props_template.compared"

    class << self
      def wanted?(view)
        request = view.try(:request)
        return false if defined?(::Rails.env) && ::Rails.env.production? && !request&.get?

        request ? request.fetch_header(CHOSEN) { request.set_header(CHOSEN, draw) } : draw
      end

      private

      def draw = Props.config.compare == true || Random.rand < Props.config.compare
    end

    def render(view, locals, *buffer, **options, &block)
      return super unless Props.config.compare && ViewKind.ours?(self)

      running = Comparison.current&.tap { |comparison| comparison.note(self) }
      is_start = !running && buffer.none? && ViewKind.starts_document?(self, view, locals)
      return super unless is_start && ComparePatch.wanted?(view)

      Comparison.new(self, view, locals) { |own_locals| super(view, own_locals, *buffer, **options, &block) }.run
    end
  end
end

ActionView::Template.prepend(Props::ComparePatch)
