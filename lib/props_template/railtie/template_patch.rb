# frozen_string_literal: true

require_relative "../analysis/error_spot"
require_relative "../analysis/render_wrappers"
require_relative "../analysis/view_kind"
require_relative "../analysis/view_source"

module Props
  # The one patch on `Template#render`. It runs the RenderWrappers around our views, and hides the open document from
  # the templates of other handlers. A props template that one of those renders is then a document of its own, and
  # gives its JSON back as text. It also keeps compiled code off the error page.
  # @api private
  module TemplatePatch
    def self.hiding_document(view, template)
      json = view.instance_variable_get(:@__json)
      return yield if json.nil? || ViewKind.props?(template)

      begin
        view.instance_variable_set(:@__json, nil)
        yield
      ensure
        view.instance_variable_set(:@__json, json)
      end
    end

    def self.buffered?(buffer = nil, **) = !buffer.nil?

    # Every template passes through here. Most calls have nothing to hide and no wrapper to run.
    def render(view, locals, ...)
      dialect = ViewKind::DIALECTS[handler]
      is_amid_props = !view.instance_variable_get(:@__json).nil?
      is_wrapped = dialect && RenderWrappers.any?(dialect == :props || is_amid_props)
      return super unless is_wrapped || is_amid_props

      TemplatePatch.hiding_document(view, self) do
        next super(view, locals, ...) unless is_wrapped

        render = RenderWrappers::Render.new(self, view, locals, TemplatePatch.buffered?(...))
        RenderWrappers.run(render) { |own_locals| super(view, own_locals, ...) }
      end
    end

    # Rails 7.1 and later ask this for the mark on their error page.
    def translate_location(location, spot)
      return super unless ViewKind.ours?(self)

      ErrorSpot.new(spot, ViewSource.of(self, encode!)).translated || spot
    end
  end
end

ActionView::Template.prepend(Props::TemplatePatch)
