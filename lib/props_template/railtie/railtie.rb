# frozen_string_literal: true

require "rails/railtie"
require "action_controller"
require_relative "../config"
require_relative "../conflict"
require_relative "../document/fields"
require_relative "../props/handler"
require_relative "../props/helper"
require_relative "../stock/stamp"
require_relative "../stock/verdict_table"
require_relative "api_views"
require_relative "field_options"
require_relative "inertia_patch"

module Props
  # Installs the `:props` handler in a Rails application.
  class Railtie < ::Rails::Railtie
    config.props_template = Props.config

    initializer :props_template do |app|
      # The Ruby gem may have been required after this one.
      Conflict.check!

      FieldOptions.answer_with_bad_request
      app.reloader.after_class_unload { VerdictTable.clear }

      ActiveSupport.on_load(:action_view) do
        ActionView::Template.register_template_handler(:props, Handler)
        include Helper
        include InertiaPatch::Helper
        require_relative "dependency_tracker"
        require_relative "layout_patch"
        require_relative "partial_patch"
        require_relative "streaming_patch"
        require_relative "template_patch"
        ActionView::TemplateRenderer.prepend(FieldOptions::Templates)
        ActionView::PartialRenderer.prepend(FieldOptions::Partials)
      end

      ActiveSupport.on_load(Fields::FIRST_USE) { require_relative "fields_patch" }
    end

    config.after_initialize { |app| Stamp.shares_periods = ::Rails.env.production? && app.config.cache_classes }

    config.after_initialize do
      next unless Props.config.compare && ::Rails.env.test?

      require_relative "../tools/compare/summary"
      Summary.start
    end

    config.after_initialize do
      learning = ENV.fetch("PROPS_TEMPLATE_LEARN_TYPES", nil).presence
      if (Props.config.check_types || learning) && ::Rails.env.test?
        require_relative "../tools/types/checking/check"
        Types::Check.start(learning)
      elsif Props.config.regenerate_types && ::Rails.env.development?
        require_relative "../tools/types/regeneration"
        Types::Regeneration.start
      end
    end

    rake_tasks { Dir["#{__dir__}/../tools/*/*.rake"].each { |file| load file } }

    # Only the initializer that `props_template:install` writes turns this on.
    generators do |app|
      ::Rails::Generators.hide_namespace("props_template:scaffold")
      next unless app.config.generators.options[:rails][:props_template]

      ::Rails::Generators.configure!(app.config.generators)
      require "rails/generators/rails/scaffold_controller/scaffold_controller_generator"
      ::Rails::Generators::ScaffoldControllerGenerator.hook_for(:props_template, type: :boolean, as: :scaffold)
    end

    # View rendering has to sit below the renderers of an API controller, or it would take `render json:`.
    ActionController::ApiRendering.include(ActionView::Rendering)

    ActiveSupport.on_load(:action_controller_base) { include InertiaPatch }

    ActiveSupport.on_load(:action_controller_api) do
      include ActionController::Helpers
      include ActionController::ImplicitRender
      include ApiViews
    end
  end
end
