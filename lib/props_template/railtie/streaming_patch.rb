# frozen_string_literal: true

require_relative "../document/fields"
require_relative "../props/handler"
require_relative "../rails/active_record/connection_state"
require_relative "../rails/active_support/request_state"
require_relative "../streaming/spooled_body"
require_relative "../streaming/streamed_body"
require_relative "../streaming/streamed_response"

module Props
  # `render stream: true` for props views.
  # @api private
  module StreamingPatch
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

      Fields.in(@props_options) if @props_options # A bad choice must be an error of the action.
      StreamedResponse.prepare(view.controller, template, layout) if view.controller.try(:response)
      render_at_once = ActionView::TemplateRenderer.instance_method(:render_template)
      body_for(view) { render_at_once.bind_call(self, view, template, layout_name, locals) }
    end

    private

    def body_for(view, &)
      if view.controller.is_a?(Live)
        view.controller.instance_variable_set(:@_props_streaming, true)
        return StreamedBody.new(view, &)
      end
      connections = ConnectionState.new
      can_wait = RequestState.portable? && connections.lasting?
      return StreamedBody.new(view, RequestState.new, connections.watch, &) if can_wait

      SpooledBody.new(StreamedBody.new(view, &), view.controller.try(:request)&.get_header("rack.tempfiles"))
    end
  end
end

ActionView::StreamingTemplateRenderer.prepend(Props::StreamingPatch)
ActionController::Live.prepend(Props::StreamingPatch::Live) if defined?(ActionController::Live)
