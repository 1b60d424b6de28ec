# frozen_string_literal: true

require "securerandom"
require_relative "connection_state"
require_relative "layout_patch"
require_relative "request_state"
require_relative "spooled_body"

module Props
  # `render stream: true` for props views.
  module StreamingPatch
    # A Rack body that renders as it is read. Unlike Rails' own it lets an error through, so the server
    # drops the connection and the client cannot take the part for the whole.
    class Body
      # +connections+ is a ConnectionState that must still hold when the body is read.
      def initialize(view, connections = nil, &render)
        @view = view
        @connections = connections
        @render = render
        @state = RequestState.new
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
        @connections&.expect_unchanged
        @state.restored { Handler.with_document(@view, sink:, &@render) }
      end
    end

    # A Live controller's response has a short queue, which nothing reads until its first write.
    module Live
      def response_body=(body)
        if @_props_streaming && body.respond_to?(:each)
          body.each { |chunk| response.stream.write(chunk) }
          response.close
        else
          super
        end
      end
    end

    # Rails applies `variant:` only to a view that is not streamed.
    def render(view, options, &)
      @lookup_context.variants = options[:variant] if options[:variant] && formats.first != :html
      super
    end

    def render_template(view, template, layout_name = nil, locals = {})
      return super unless formats.first != :html || Handler.handles?(template)

      layout = layout_name && find_layout(layout_name, locals.keys, [formats.first])
      return super unless Handler.handles?(layout || template)

      prepare_response(view.controller, template, layout) if view.controller.try(:response)
      render_at_once = ActionView::TemplateRenderer.instance_method(:render_template)
      body_for(view) { render_at_once.bind_call(self, view, template, layout_name, locals) }
    end

    private

    def body_for(view, &)
      if view.controller.is_a?(Live)
        view.controller.instance_variable_set(:@_props_streaming, true)
        return Body.new(view, &)
      end
      connections = ConnectionState.new
      connections.passing? ? SpooledBody.new(Body.new(view, &)) : Body.new(view, connections, &)
    end

    # Rack::ETag reads a whole body to digest it, unless the response has an ETag.
    def prepare_response(controller, template, layout)
      response = controller.response
      response.content_type = (Mime[template.format] || Mime[:json]).to_s unless response.media_type
      response.weak_etag = SecureRandom.hex unless response.etag?
      touch_session(controller, [template, *layout]) unless response.cache_control[:public]
    end

    # The session is saved before the body is read, so what the view would change in it must change now.
    def touch_session(controller, templates)
      if controller.respond_to?(:protect_against_forgery?, true) && controller.__send__(:protect_against_forgery?)
        controller.__send__(:form_authenticity_token)
      end
      controller.request.try(:flash) if templates.any? { |it| it.try(:source)&.b&.match?(/\b(flash|notice|alert)\b/) }
    end
  end
end

ActionView::StreamingTemplateRenderer.prepend(Props::StreamingPatch)
ActionController::Live.prepend(Props::StreamingPatch::Live) if defined?(ActionController::Live)
