# frozen_string_literal: true

module Props
  # What a view needs in an API-only controller, which lacks Rails' modules for layouts and streaming.
  # @api private
  module ApiViews
    private

    # A layout applies only when the action names one.
    def _render_template(options)
      name = options[:layout]
      options[:layout] = "layouts/#{name}" if name.is_a?(String) && lookup_context.any?("layouts/#{name}")
      options.delete(:stream) ? view_renderer.render_body(view_context, options) : super
    end
  end
end
