# frozen_string_literal: true

require_relative "../consumers/inertia_page"
require_relative "../consumers/view_props"

module Props
  # `view_props` for controllers, and `inertia_props` for views. Neither loads inertia-rails.
  # @api private
  module InertiaPatch
    # For views of either dialect.
    module Helper
      # Says which keys are Inertia's special props. It does nothing unless `view_props` is running the view.
      #
      #   inertia_props optional: :history, defer: { stats: { group: "sidebar" } }
      def inertia_props(**kinds)
        InertiaPage.of(self)&.declare(kinds)
        nil
      end
    end

    # On every controller, once one has called `view_props`.
    module Rendering
      def render_to_body(options = {})
        slot = %i[props inertia].find { |name| ViewProps === options[name] } if options.key?(:inertia)
        return super unless slot

        super(options.merge(slot => options[slot].resolve(self, props_template_component(options[:inertia]))))
      end
    end

    private

    # The props of an Inertia page, from the action's JSON view or from the one that is named.
    #
    #   render inertia: "Tickets/Index", props: view_props
    def view_props(template = action_name, locals: {})
      ViewProps.check_inertia
      ActionController::Base.prepend(Rendering) unless is_a?(Rendering)
      prefixes = template.to_s.include?("/") ? [] : lookup_context.prefixes
      ViewProps.new({ template: template.to_s, prefixes:, locals: })
    end

    # inertia-rails names the component itself unless it is given one.
    def props_template_component(given)
      return given unless given in true | ViewProps

      inertia_configuration.component_path_resolver(path: controller_path, action: action_name)
    end
  end
end
