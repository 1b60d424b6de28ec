# frozen_string_literal: true

require "rails/railtie"
require "action_controller"
require_relative "api_views"

module Props
  # Installs the `:props` handler in a Rails application.
  class Railtie < ::Rails::Railtie
    config.props_template = Props.config

    initializer :props_template do
      # The Ruby gem may have been required after this one.
      Conflict.check!

      ActiveSupport.on_load(:action_view) do
        ActionView::Template.register_template_handler(:props, Handler)
        include Helper
        require_relative "dependency_tracker"
        require_relative "layout_patch"
        require_relative "partial_patch"
        require_relative "streaming_patch"
        require_relative "template_patch"
      end
    end

    # View rendering has to sit below the renderers of an API controller, or it would take `render json:`.
    ActionController::ApiRendering.include(ActionView::Rendering)

    ActiveSupport.on_load(:action_controller_api) do
      include ActionController::Helpers
      include ActionController::ImplicitRender
      include ApiViews
    end
  end
end
