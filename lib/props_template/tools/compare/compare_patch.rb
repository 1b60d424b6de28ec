# frozen_string_literal: true

require_relative "../../analysis/render_wrappers"
require_relative "../../analysis/view_kind"
require_relative "../../config"
require_relative "comparison"

module Props
  # Hands a view to a Comparison, for the share of requests that `Props.config.compare` asks for.
  # @api private
  module ComparePatch
    CHOSEN = "props_template.compared"

    class << self
      def around(render, &)
        return yield render.locals unless Props.config.compare

        running = Comparison.current
        running&.note(render.template)
        return yield render.locals if running || !starts_document?(render) || !wanted?(render.view)

        Comparison.new(render.template, render.view, render.locals, &).run
      end

      private

      # A partial that is handed a builder writes to that, so it cannot be repeated.
      def starts_document?(render)
        return false if render.is_buffered || render.locals.key?(:json)

        ViewKind.starts_document?(render.template, render.view, render.locals)
      end

      def wanted?(view)
        request = view.try(:request)
        return false if defined?(::Rails.env) && ::Rails.env.production? && !request&.get?

        request ? request.fetch_header(CHOSEN) { request.set_header(CHOSEN, draw) } : draw
      end

      def draw = Props.config.compare == true || Random.rand < Props.config.compare
    end
  end
end

Props::RenderWrappers.add(Props::ComparePatch, outermost: true)
