# frozen_string_literal: true

module Props
  # The application's routes that lead to an action, with those of the engines that it mounts.
  # @api private
  module RouteTable
    # +path+ is as in "/posts/:id(.:format)". +requirements+ has what the route demands of its parameters, by name. If
    # it +is_constrained+, a request for its path may go on to a later route.
    Route = Struct.new(:verb, :path, :controller, :action, :default_format, :requirements, :is_constrained)

    ALL_VERBS = %w[GET POST PUT PATCH DELETE].freeze

    class << self
      def all
        return [] unless defined?(::Rails.application) && ::Rails.application

        ::Rails.application.try(:reload_routes_unless_loaded)
        of(::Rails.application, "", [])
      end

      private

      def of(engine, prefix, outer)
        engine.routes.routes.reject(&:internal).flat_map do |route|
          path = "#{prefix}#{route.path.spec}"
          next own(route, path) unless route.app.try(:engine?)

          inner = route.app.rack_app
          outer.include?(inner) ? [] : of(inner, path.chomp("/"), [inner, *outer])
        end
      end

      def own(route, path)
        controller, action, format = route.defaults.values_at(:controller, :action, :format)
        return [] unless controller && action

        requirements = route.constraints.slice(:format).merge(route.path.requirements)
        (route.verb.split("|").presence || ALL_VERBS).map do |verb|
          Route.new(verb, path, controller.to_s, action.to_s, format&.to_s, requirements, constrained?(route))
        end
      end

      def constrained?(route)
        [*route.path.requirements.keys, *route.constraints.keys].excluding(:format).any? ||
          route.app.try(:constraints).present?
      end
    end
  end
end
