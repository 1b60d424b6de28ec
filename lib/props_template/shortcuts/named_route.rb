# frozen_string_literal: true

require_relative "stencil"

module Props
  # One named route's helper in one document. It keeps a Stencil for each shape of call.
  class NamedRoute
    # A view that makes more shapes than this passes options that change from row to row.
    MAX_STENCILS = 8

    NO_OPTIONS = {}.freeze

    def initialize(routes, view, name, route)
      @routes = routes
      @view = view
      @name = name
      @route = route
      @stencils = []
    end

    def call(*arguments)
      options = Hash === arguments.last ? arguments.last : NO_OPTIONS
      values = options.equal?(NO_OPTIONS) ? arguments : arguments[0...-1]
      stencil = stencil_for(values, options)
      stencil ? stencil.url(values, options) : @view.__send__(@name, *arguments)
    end

    private

    def stencil_for(values, options)
      context = @view.url_options
      index = 0
      while (stencil = @stencils[index]) # This runs for each row, where `find` would cost a fifth of the call.
        return stencil if stencil.fits?(values, options, context)

        index += 1
      end
      add_stencil(values, options, context) if index < MAX_STENCILS
    end

    def add_stencil(values, options, context)
      stencil = Stencil.new(@view, @name, @route, context)
      stencil.cut(values.size, options) { |cause, remedy| @routes.note(@name, cause, remedy) }
      @stencils << stencil
      @routes.note(@name, *Stencil::CHANGING) if @stencils.size == MAX_STENCILS
      stencil
    end
  end
end
