# frozen_string_literal: true

module Props
  # The parts of Rails' router that are not public API, each behind a name of ours.
  # @api private
  module Routing
    class << self
      def routed?(view) = view.respond_to?(:_routes)

      # Whether the routes of +view+ define the helper +name+, in any way.
      def defines?(view, name) = view._routes.named_routes.route_defined?(name)

      def helper_names(view) = view._routes.named_routes.helper_names

      # The route behind the helper +name+ of +view+, if Rails generated that helper from a named route.
      def route(view, name)
        named = view._routes.named_routes
        helper = view.method(name)
        return unless [named.path_helpers_module, named.url_helpers_module].include?(helper.owner)

        named.get(name.name.sub(/_(path|url)\z/, "")) if from_route?(helper, named)
      end

      # The methods that turn a route and its parameters into a URL, by class.
      def generators(view)
        routing = ActionDispatch::Routing::RouteSet
        {
          view._routes.singleton_class => %i[url_for generate find_script_name],
          view._routes.formatter.class => %i[generate],
          routing::Generator => %i[initialize generate],
          routing::NamedRouteCollection::UrlHelper::OptimizedUrlHelper => %i[call handle_positional_args],
          ActionDispatch::Journey::Route => %i[format],
          Integer => %i[to_param to_s],
          ActionDispatch::Http::URL.singleton_class => %i[url_for path_for full_url_for]
        }
      end

      # The methods that choose a named helper for a record, by class.
      def resolvers(view)
        builder = ActionDispatch::Routing::PolymorphicRoutes::HelperMethodBuilder
        {
          view.class => %i[polymorphic_path polymorphic_url],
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

      # A `direct` helper is in the same module, but another method defines it.
      def from_route?(helper, named)
        file, line = named.method(:define_url_helper).source_location
        helper.source_location == [file, line + 1]
      end
    end
  end
end
