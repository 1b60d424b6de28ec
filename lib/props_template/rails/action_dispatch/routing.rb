# frozen_string_literal: true

require_relative "../../native"
require_relative "../../stock/facts"
require_relative "../../stock/libraries"
require_relative "../../stock/stock"

module Props
  # The parts of Rails' router that are not public API, each behind a name of ours.
  # @api private
  module Routing
    # What a polymorphic helper asks a record.
    RECORD_METHODS = %i[to_model persisted? model_name].freeze

    # What spells a parameter in a path or a query, by class.
    SPELLERS = {
      Integer => %i[to_param to_s to_query], String => %i[to_param to_query], Symbol => %i[to_param to_query],
      Hash => %i[to_query]
    }.freeze

    class << self
      # nil for a view that has no routes.
      def route_set(view) = (view._routes if view.respond_to?(:_routes))

      # Whether +routes+ define the helper +name+, in any way.
      def defines?(routes, name) = Facts.ask(routes.named_routes, :route_defined?, name)

      def helper_names(view) = load_routes.then { view._routes.named_routes.helper_names }

      # Those of the application and of every engine.
      def all_helper_names
        load_routes
        engines = [::Rails.application, *::Rails::Engine.subclasses.map(&:instance)]
        engines.flat_map { |engine| engine.routes.named_routes.helper_names }
      end

      # Whether the method +helper+ is one that +routes+ made, under that name.
      def generated?(routes, helper)
        named = routes.named_routes
        [named.path_helpers_module, named.url_helpers_module].include?(helper.owner) && Libraries.generated?(helper)
      end

      # The route behind the method +helper+, if +routes+ made that from a named route.
      def route(routes, helper)
        return unless generated?(routes, helper) && from_route?(helper, routes.named_routes)

        Facts.ask(routes.named_routes, :get, helper.name.name.sub(/_(path|url)\z/, ""))
      end

      # The methods that turn a route and its parameters into a URL, by class.
      def generators(routes)
        routing = ActionDispatch::Routing::RouteSet
        Facts.ask(Native, :sole_class, routes)
        {
          Stock.owner_of(routes) => %i[url_for generate find_script_name],
          routes.formatter.class => %i[generate],
          routing::Generator => %i[initialize generate],
          routing::NamedRouteCollection::UrlHelper::OptimizedUrlHelper => %i[call handle_positional_args],
          ActionDispatch::Journey::Route => %i[format],
          ActionDispatch::Journey::Format::Parameter => %i[escape],
          ActionDispatch::Journey::Router::Utils.singleton_class => %i[escape_segment escape_path],
          ActionDispatch::Http::URL.singleton_class => %i[url_for path_for full_url_for add_params],
          **SPELLERS
        }
      end

      # The methods that choose a named helper for a record, by class.
      def resolvers(view_class)
        builder = ActionDispatch::Routing::PolymorphicRoutes::HelperMethodBuilder
        {
          view_class => %i[polymorphic_path polymorphic_url],
          builder => %i[handle_model handle_model_call handle_list]
        }
      end

      # What the stock `url_options` of +controller+ is made of: a frozen Hash that it keeps, and the script name.
      def kept_options(controller) = controller.instance_variable_get(:@_url_options)

      # What all URLs of +view+ take from the route set, beside its `url_options`.
      def default_options(view) = view._routes.default_url_options

      # Whether `resolve` in the routes gives +model_name+ a URL of its own.
      def mapped?(view, model_name) = view._routes.polymorphic_mappings.key?(model_name.name)

      # "path" or "url".
      def suffix_of_url_for(view) = view.__send__(:_generate_paths_by_default) ? "path" : "url"

      # Whether the route takes its controller or its action from the path.
      def dispatches?(route) = route.parts.intersect?(%i[controller action])

      # The default values of the route's segments.
      def defaults(route) = route.defaults.slice(*route.parts).values.map(&:to_s)

      # The patterns that the route's parameters must match.
      def requirements(route) = route.path.requirements.values.grep(Regexp)

      private

      # Rails 8 draws them when they are first used.
      def load_routes = ::Rails.application.try(:reload_routes_unless_loaded)

      # A `direct` helper is in the same module, but another method defines it.
      def from_route?(helper, named)
        file, line = named.method(:define_url_helper).source_location
        helper.source_location == [file, line + 1]
      end
    end
  end
end
