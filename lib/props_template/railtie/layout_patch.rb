# frozen_string_literal: true

require_relative "../props/handler"
require_relative "../props/view_document"
require_relative "../rails/action_view/internals"

module Props
  # Runs a props layout before its template. Rails runs it after, but JSON is written in order.
  module LayoutPatch
    # Tells Superglue's layout which template is the page.
    module ActiveTemplate
      def active_template_virtual_path = @_active_template_virtual_path || @_first_template_virtual_path
    end

    # Layouts written for props_template before 0.30 read the page's path from this local.
    PATH_LOCAL = :virtual_path_of_template

    # Whether +layout+ mentions that local. Asking for a source reads its file, so the answer is kept until a reload.
    def self.reads_path?(layout, lookup)
      Internals.digest_cache(lookup).compute_if_absent([PATH_LOCAL, layout.identifier]) do
        layout.source.include?(PATH_LOCAL.name)
      end
    end

    private

    # Every page passes through here, so an HTML page calls nothing else of ours.
    def render_with_layout(view, template, layout_name, locals)
      if !view.instance_variable_defined?(:@_first_template_virtual_path) && template.respond_to?(:virtual_path)
        view.instance_variable_set(:@_first_template_virtual_path, template.virtual_path.to_s)
      end
      is_props = template.respond_to?(:handler) && Handler.equal?(template.handler)
      return super unless layout_name && (is_props || formats.first != :html)

      layout = find_layout(layout_name, locals.keys, [formats.first])
      return super(view, template, layout, locals) unless Handler.handles?(layout)

      render_in_props_layout(view, template, layout, locals) { yield layout }
    end

    def render_in_props_layout(view, template, layout, locals)
      wants_path = LayoutPatch.reads_path?(layout, @lookup_context)
      locals = { PATH_LOCAL => template.try(:virtual_path), **locals } if wants_path
      body = ActiveSupport::Notifications.instrument("render_layout.action_view", identifier: layout.identifier) do
        layout.render(view, locals) { ViewDocument.embed(view, yield, template) }
      end
      build_rendered_template(body, template)
    end
  end
end

ActionView::Base.include(Props::LayoutPatch::ActiveTemplate)
ActionView::TemplateRenderer.prepend(Props::LayoutPatch)
