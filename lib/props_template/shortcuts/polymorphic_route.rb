# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/action_dispatch/routing"

module Props
  # `url_for`, `polymorphic_path` or `polymorphic_url` in one document. For saved records it finds the named helper
  # that Rails would, and calls that through its stencil.
  # @api private
  class PolymorphicRoute
    OWN_OPTIONS = %i[action routing_type].freeze

    def initialize(routes, name)
      @routes = routes
      @view = routes.view
      @name = name
      @suffix = name == :url_for ? Routing.suffix_of_url_for(@view) : name[/[a-z]+\z/]
      @by_class = {}.compare_by_identity
      @by_name = {}
    end

    ruby2_keywords def call(*arguments)
      target, options = arguments
      is_simple = arguments.size == 1 || (arguments.size == 2 && passes_on?(options))
      is_nested = Array === target
      route = is_simple && (is_nested ? nested_route(target) : record_route(target))
      return @view.__send__(@name, *arguments) unless route

      # From `url_for`, the helper of a nested route also gets `only_path`.
      options = { only_path: @suffix == "path" } if is_nested && @name == :url_for
      route.url(is_nested ? target.grep_v(Symbol) : [target], options) { @view.__send__(@name, *arguments) }
    end

    private

    def passes_on?(options)
      @name != :url_for && options.instance_of?(Hash) && options.any? && !options.keys.intersect?(OWN_OPTIONS)
    end

    def record_route(record)
      type = Native.sole_class(record)
      route = type && @by_class.fetch(type) { @by_class[type] = route_of_class(type) }
      route if route && record.persisted?
    end

    def route_of_class(type)
      model_name = @routes.model_name(type, @name)
      return unless model_name
      return named_route([model_name.singular_route_key]) unless Routing.mapped?(@view, model_name)

      @routes.note(@name, "`resolve` gives #{model_name} a block of its own", "Call a named route's helper instead.")
      nil
    end

    # `[:edit, post, comment]`
    def nested_route(parts)
      words = parts.map { |part| Symbol === part ? part : route_key(part) }
      named_route(words) if words.any? && words.all?
    end

    def route_key(record)
      model_name = Native.sole_class(record)&.then { |type| @routes.model_name(type, @name) }
      model_name.singular_route_key if model_name && record.persisted?
    end

    def named_route(words)
      name = :"#{words.join("_")}_#{@suffix}"
      @by_name.fetch(name) { @by_name[name] = @routes.named_route(name, @name) }
    end
  end
end
