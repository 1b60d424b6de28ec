# frozen_string_literal: true

require_relative "../rails/action_dispatch/routing"
require_relative "../rails/active_record/models"
require_relative "../stock/stock"
require_relative "named_route"
require_relative "parameters"
require_relative "polymorphic_route"
require_relative "route_call"
require_relative "shortcut"
require_relative "stencil"
require_relative "url_context"

module Props
  # Finds the route helpers of a view whose URLs can be filled into a stencil.
  # @api private
  class Routes < Shortcut
    POLYMORPHIC = %i[url_for polymorphic_path polymorphic_url].freeze

    attr_reader :view

    def initialize(document, view, *stamp)
      super(*stamp)
      @document = document
      @view = view
      @type = Stock.owner_of(view)
      @route_set = Routing.route_set(view)
      @helpers = {}
    end

    def context = @context ||= UrlContext.new(@view, @stamp)

    def parameters = @parameters ||= Parameters.new(@document, @stamp)

    # Something whose `call` does what the helper +name+ does, or nil if there is no quicker way.
    def helper(name)
      return unless @route_set

      @helpers.fetch(name) { @helpers[name] = POLYMORPHIC.include?(name) ? polymorphic(name) : named_route(name, name) }
    end

    # The helper +name+ as the view reaches it through the helper +word+, or nil. Each way is proved by itself.
    def named_route(name, word)
      verdict = judge(@type, @route_set, word == name ? name : "#{word} #{name}", word:) { plan(name) }
      NamedRoute.new(self, name, verdict, word) if verdict.answer
    end

    # The name that a polymorphic helper takes for a saved record of +type+, if only Rails' own code decides that.
    def model_name(type, word)
      verdict = judge(type, :model_name, nil, word:) do
        refuse unless Models.model?(type)
        expect_stock(type, *Routing::RECORD_METHODS)
        expect_stock(type.singleton_class, :model_name)
        rely_on(type, :model_name)
      end
      verdict.answer
    end

    # Runs the checks that all helpers share.
    def check_router = attempt(nil, "Every route helper") { expect_stock_router }

    # For a helper that finds, when it is called, that it must take the plain way.
    def note(word, cause, remedy) = note_reason(nil, word, cause, remedy)

    def note_disproof(verdict, word) = disprove(verdict, nil, word)

    private

    def plan(name)
      helper = Stock.find(@type, name) || refuse
      route = Routing.route(@route_set, helper) || refuse_unrouted(helper)
      refuse(*RouteCall::UNCUT) if Routing.dispatches?(route)
      expect_stock_router
      NamedRoute::Plan.new(Stencil::Limits.of(route), {})
    end

    def refuse_unrouted(helper)
      refuse unless Routing.defines?(@route_set, helper.name)
      refuse_override(helper) unless Routing.generated?(@route_set, helper)
      refuse("it is a direct route, which runs a block", "Call a named route's helper instead.")
    end

    def polymorphic(name)
      verdict = judge(@type, :polymorphic, name) do
        refuse unless Stock.find(@type, name)
        expect_stock(@type, name)
        Routing.resolvers(@type).each { |type, names| expect_stock(type, *names) }
        true
      end
      PolymorphicRoute.new(self, name) if verdict.answer
    end

    def expect_stock_router
      shared(Routing, :router, @route_set) do
        Routing.generators(@route_set).each { |type, names| expect_stock(type, *names) }
        true
      end
    end
  end
end
