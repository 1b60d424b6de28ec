# frozen_string_literal: true

require "securerandom"
require_relative "layout_patch"

module Props
  # `render stream: true` for props views.
  module StreamingPatch
    # A Rack body that renders as it is read. Unlike Rails' own it lets an error through, so the server
    # drops the connection and the client cannot take the part for the whole.
    class Body
      def initialize(view, &render)
        @view = view
        @render = render
        # The body is read after the action's callbacks have ended.
        @locale = I18n.locale
        @time_zone = Time.zone
      end

      def each
        lost_reader = nil
        sink = lambda do |chunk|
          yield chunk
        rescue StandardError => e
          raise lost_reader = e
        end
        sink.call(render_to(sink))
        self
      rescue ActionView::Template::Error => e
        # The server knows its own error for a disconnect, but not once Rails has wrapped it.
        raise lost_reader || e
      end

      def body = String.new(encoding: Encoding::UTF_8).tap { |whole| each { |chunk| whole << chunk } }

      private

      def render_to(sink)
        I18n.with_locale(@locale) { Time.use_zone(@time_zone) { Handler.with_document(@view, sink:, &@render) } }
      end
    end

    def render_template(view, template, layout_name = nil, locals = {})
      return super unless Handler.handles?(template)

      layout = layout_name && find_layout(layout_name, locals.keys, [formats.first])
      return super if layout && !Handler.handles?(layout)

      prepare_headers(view.controller.try(:response))
      render_at_once = ActionView::TemplateRenderer.instance_method(:render_template)
      Body.new(view) { render_at_once.bind_call(self, view, template, layout_name, locals) }
    end

    private

    # Rack::ETag reads a whole body to digest it, unless the response has an ETag.
    def prepare_headers(response)
      return unless response

      response.content_type = Mime[:json].to_s unless response.media_type
      response.weak_etag = SecureRandom.hex unless response.etag?
    end
  end
end

ActionView::StreamingTemplateRenderer.prepend(Props::StreamingPatch)
