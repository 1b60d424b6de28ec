# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../props/handler"
require_relative "../props/view_document"

module Props
  # Runs the props layout of a partial before the partial.
  module PartialPatch
    private

    def render_partial_template(view, locals, template, layout, block)
      return super unless layout && Handler.handles?(layout)

      body = layout.render(view, locals) do
        ViewDocument.embed(view, super(view, locals, template, nil, block).body, template)
      end
      build_rendered_template(body, template)
    end
  end
end

ActionView::PartialRenderer.prepend(Props::PartialPatch)
