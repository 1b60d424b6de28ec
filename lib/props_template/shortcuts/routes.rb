# frozen_string_literal: true

require_relative "../rails/routing"
require_relative "named_route"
require_relative "polymorphic_route"
require_relative "shortcut"

module Props
  # Finds the route helpers of a view whose URLs can be filled into a stencil.
  class Routes < Shortcut
    POLYMORPHIC = %i[url_for polymorphic_path polymorphic_url].freeze

    def initialize(view)
      super()
      @view = view
      @helpers = {}
    end

    # Something whose `call` does what the helper +name+ does, or nil if there is no quicker way.
    def helper(name)
      @helpers.fetch(name) { @helpers[name] = attempt(nil, name) { stock_helper(name) } }
    end

    # Runs the checks that all helpers share.
    def check_router = attempt(nil, "every route helper") { expect_stock_router }

    # For a helper that finds, when it is called, that it must take the plain way.
    def note(name, cause, remedy) = note_reason(nil, name, cause, remedy)

    private

    def stock_helper(name)
      refuse unless @view.respond_to?(:_routes) && @view.respond_to?(name)
      return polymorphic_helper(name) if POLYMORPHIC.include?(name)

      route = Routing.route(@view, name) || refuse_unrouted(name)
      expect_stock_router
      NamedRoute.new(self, @view, name, route)
    rescue NameError
      refuse(*UNKNOWN_RAILS)
    end

    def refuse_unrouted(name)
      refuse unless @view._routes.named_routes.route_defined?(name)
      expect_stock(@view.singleton_class, name)
      refuse("it is a direct route, which runs a block", "Call a named route's helper instead.")
    end

    def polymorphic_helper(name)
      expect_stock(@view.class, name)
      refuse if @view.singleton_methods.intersect?(POLYMORPHIC)
      Routing.resolvers(@view).each { |owner, names| expect_stock(owner, *names) }
      PolymorphicRoute.new(self, @view, name)
    end

    def expect_stock_router
      expect_once(:router) { Routing.generators(@view).each { |owner, names| expect_stock(owner, *names) } }
    end
  end
end
