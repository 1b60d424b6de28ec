# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/action_dispatch/routing"
require_relative "../stock/stock"
require_relative "named_route"
require_relative "polymorphic_route"
require_relative "shortcut"
require_relative "url_context"

module Props
  # Finds the route helpers of a view whose URLs can be filled into a stencil.
  # @api private
  class Routes < Shortcut
    POLYMORPHIC = %i[url_for polymorphic_path polymorphic_url].freeze

    attr_reader :view

    def initialize(document, view)
      super()
      @document = document
      @view = view
      @helpers = {}
      @spellings = {}.compare_by_identity
    end

    def context = @context ||= UrlContext.new(@view)

    # What +value+ stands for in a URL. One that may be several parameters, or spell itself in a query, stays as it is.
    def parameter(value)
      return value if Integer === value

      spelling = @spellings[Native.sole_class(value)] ||= spelling(value)
      id = (@document.stored_id(value, :id) if spelling == :id)
      return id if Integer === id

      spelling != :unknown || single?(value) ? value.to_param || value : value
    end

    # Something whose `call` does what the helper +name+ does, or nil if there is no quicker way.
    def helper(name)
      @helpers.fetch(name) { @helpers[name] = attempt(nil, name) { stock_helper(name) } }
    end

    # Runs the checks that all helpers share.
    def check_router = attempt(nil, "Every route helper") { expect_stock_router }

    # For a helper that finds, when it is called, that it must take the plain way.
    def note(name, cause, remedy) = note_reason(nil, name, cause, remedy)

    private

    def spelling(value)
      type = Native.sole_class(value)
      return :unknown unless type && model?(value)

      Stock.methods_of?(type, :to_param) ? :id : :own
    end

    def single?(value) = String === value || Symbol === value || model?(value)

    def model?(value) = Kernel === value && value.respond_to?(:to_model) && !value.respond_to?(:each)

    def stock_helper(name)
      refuse unless Routing.routed?(@view) && @view.respond_to?(name)
      return polymorphic_helper(name) if POLYMORPHIC.include?(name)

      route = Routing.route(@view, name) || refuse_unrouted(name)
      expect_stock_router
      NamedRoute.new(self, name, route)
    rescue NameError
      refuse(*UNKNOWN_RAILS)
    end

    def refuse_unrouted(name)
      refuse unless Routing.defines?(@view, name)
      expect_stock(@view.singleton_class, name)
      refuse("it is a direct route, which runs a block", "Call a named route's helper instead.")
    end

    def polymorphic_helper(name)
      expect_stock(@view.class, name)
      refuse if @view.singleton_methods.intersect?(POLYMORPHIC)
      Routing.resolvers(@view).each { |owner, names| expect_stock(owner, *names) }
      PolymorphicRoute.new(self, name)
    end

    def expect_stock_router
      expect_once(:router) { Routing.generators(@view).each { |type, names| expect_stock_throughout(type, *names) } }
    end
  end
end
