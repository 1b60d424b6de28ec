# frozen_string_literal: true

require_relative "call_shape"
require_relative "stencil"

module Props
  # One named route's helper in one document. It keeps a Stencil for each shape of call.
  # @api private
  class NamedRoute
    # A view that makes more shapes than this passes options that change from row to row.
    MAX_STENCILS = 8

    CHANGING = ["its options or url_options change from row to row", "Keep host, format and the like constant."].freeze

    def initialize(routes, name, route)
      @routes = routes
      @context = routes.context
      @name = name
      @route = route
      @stencils = []
    end

    def call(*values)
      options = values.pop if Hash === values.last
      stencil = stencil_for(values.size, options)
      return stencil.url(values, options) if stencil

      @routes.view.__send__(@name, *values, *([options] if options))
    end

    private

    def stencil_for(count, options)
      context = @context.current
      index = 0
      while (stencil = @stencils[index]) # This runs for each row, where `find` would cost a fifth of the call.
        return stencil if stencil.shape.fits?(count, options, context)

        index += 1
      end
      add_stencil(count, options, context) if index < MAX_STENCILS
    end

    def add_stencil(count, options, context)
      @routes.note(@name, *CHANGING) if @stencils.size + 1 == MAX_STENCILS
      @stencils.push(Stencil.new(@routes, @name, @route, CallShape.new(count, options, context))).last
    end
  end
end
