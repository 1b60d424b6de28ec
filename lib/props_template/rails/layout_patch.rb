# frozen_string_literal: true

module Props
  # Runs a props layout before its template. Rails runs it after, but JSON is written in order.
  module LayoutPatch
    # Tells Superglue's layout which template is the page.
    module ActiveTemplate
      def active_template_virtual_path = @_active_template_virtual_path || @_first_template_virtual_path

      def note_rendered_template(template) # :nodoc:
        @_first_template_virtual_path ||= template.virtual_path.to_s if template.respond_to?(:virtual_path)
      end
    end

    private

    def render_with_layout(view, template, layout_name, locals)
      view.note_rendered_template(template)
      layout = (find_layout(layout_name, locals.keys, [formats.first]) if layout_name && Handler.handles?(template))
      return super unless Handler.handles?(layout)

      body = ActiveSupport::Notifications.instrument("render_layout.action_view", identifier: layout.identifier) do
        layout.render(view, locals) { yield layout }
      end
      build_rendered_template(body, template)
    end
  end
end

ActionView::Base.include(Props::LayoutPatch::ActiveTemplate)
ActionView::TemplateRenderer.prepend(Props::LayoutPatch)
