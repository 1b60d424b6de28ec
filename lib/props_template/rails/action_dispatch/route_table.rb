# frozen_string_literal: true

module Props
  # The application's routes that lead to an action, with those of the engines that it mounts.
  # @api private
  module RouteTable
    # +path+ is as in "/posts/:id(.:format)". +formats+ is what the route demands of a format, or nil.
    Route = Struct.new(:verb, :path, :controller, :action, :default_format, :formats)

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

        formats = route.path.requirements[:format] || route.constraints[:format]
        route.verb.split("|").then { |verbs| verbs.presence || %w[GET] }.map do |verb|
          Route.new(verb, path, controller.to_s, action.to_s, format&.to_s, formats)
        end
      end
    end
  end
end
