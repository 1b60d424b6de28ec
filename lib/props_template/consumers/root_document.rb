# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../analysis/view_kind"
require_relative "../props/view_document"

module Props
  # Lets the caller of a render act on the document of a props view, before the view writes and after.
  # @api private
  module RootDocument
    class << self
      # Renders +options+ in +view+. If that runs a props view, the block gets its document and a lambda that runs it.
      def render(view, options, &hook)
        RenderWrappers.add(self)
        with_hook(view, hook) { view.render(options) }
      end

      def around(render)
        view = render.view
        hook = view.instance_variable_get(:@_props_root_hook) or return yield render.locals

        with_hook(view, nil) do
          next yield render.locals unless ViewKind.props?(render.template)

          ViewDocument.run(view, view.instance_variable_get(:@__json)) do |json|
            hook.call(json.__send__(:document!), -> { yield render.locals })
          end
        end
      end

      private

      def with_hook(view, hook)
        outer = view.instance_variable_get(:@_props_root_hook)
        view.instance_variable_set(:@_props_root_hook, hook)
        yield
      ensure
        view.instance_variable_set(:@_props_root_hook, outer)
      end
    end
  end
end
