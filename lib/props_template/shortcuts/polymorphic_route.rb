# frozen_string_literal: true

require_relative "../rails/action_dispatch/routing"
require_relative "shortcut"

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
      @helpers = {}.compare_by_identity
    end

    ruby2_keywords def call(*arguments)
      target, options = arguments
      is_simple = arguments.size == 1 || (arguments.size == 2 && passes_on?(options))
      url = (Array === target ? nested_url(target, options) : record_url(target, options)) if is_simple
      url || @view.__send__(@name, *arguments)
    end

    private

    def passes_on?(options)
      @name != :url_for && options.instance_of?(Hash) && options.any? && !options.keys.intersect?(OWN_OPTIONS)
    end

    def record_url(record, options)
      model = saved_model(record) or return
      model_name = model.model_name
      helper = @helpers.fetch(model_name) { remember(model_name, helper_for(model_name)) }
      options ? helper&.call(model, options) : helper&.call(model)
    end

    # `[:edit, post, comment]`. From `url_for`, the helper also gets `only_path`.
    def nested_url(parts, options)
      models = parts.map { |part| Symbol === part ? part : saved_model(part) or return nil }
      words = models.map { |model| Symbol === model ? model : model.model_name.singular_route_key }
      options = { only_path: @suffix == "path" } if @name == :url_for
      named_helper(words)&.call(*models.grep_v(Symbol), *[options].compact)
    end

    def saved_model(record)
      return if Hash === record || Module === record || !(Kernel === record && record.class.method_defined?(:to_model))

      model = record.to_model
      model if model.persisted?
    end

    def helper_for(model_name)
      return named_helper([model_name.singular_route_key]) unless Routing.mapped?(@view, model_name)

      @routes.note(@name, "`resolve` gives #{model_name} a block of its own", "Call a named route's helper instead.")
      nil
    end

    def named_helper(words) = (@routes.helper(:"#{words.join("_")}_#{@suffix}") if words.any?)

    def remember(model_name, helper) = @helpers.size < Shortcut::CAPACITY ? @helpers[model_name] = helper : helper
  end
end
