# frozen_string_literal: true

require_relative "call_shape"
require_relative "route_call"

module Props
  # One named route's helper in one document. It keeps a RouteCall for each shape of call.
  # @api private
  class NamedRoute
    # A view that makes more shapes than this passes options that change from row to row.
    MAX_SHAPES = 8
    MAX_PROOFS = 256

    CHANGING = ["its options or url_options change from row to row", "Keep host, format and the like constant."].freeze

    # The answer of a helper's verdict: its Stencil::Limits, and the calls that have been proved.
    Plan = Struct.new(:limits, :proofs)

    # +word+ is the helper that the view calls, which may be one such as `url_for` that stands for +name+.
    def initialize(routes, name, verdict, word)
      @routes = routes
      @context = routes.context
      @name = name
      @verdict = verdict
      @plan = verdict.answer
      @word = word
      @calls = []
    end

    ruby2_keywords def call(*arguments)
      options = arguments.last if Hash === arguments.last
      url(options ? arguments[0...-1] : arguments, options) { call_helper(arguments) }
    end

    # The helper's URL. The block makes the view's own call.
    def url(values, options, &)
      call = (call_for(values.size, options) if @verdict.answer)
      call ? call.url(values, options, &) : yield
    end

    def call_helper(arguments) = @routes.view.__send__(@name, *arguments)

    def parameters = @routes.parameters

    def limits = @plan.limits

    def proved?(call) = @plan.proofs.key?(call)

    def note_proof(call)
      @plan.proofs.clear if @plan.proofs.size >= MAX_PROOFS
      @plan.proofs[call] = true
    end

    def disprove = @routes.note_disproof(@verdict, @word)

    def note(cause, remedy)
      @routes.note(@word, cause, remedy)
      nil
    end

    private

    def call_for(count, options)
      context = @context.current
      index = 0
      while (call = @calls[index]) # This runs for each row, where `find` would cost a fifth of the call.
        return call if call.shape.fits?(count, options, context)

        index += 1
      end
      add_call(CallShape.new(count, options, context), options) if index < MAX_SHAPES
    end

    def add_call(shape, options)
      note(*CHANGING) if @calls.size + 1 == MAX_SHAPES
      @calls.push(RouteCall.new(self, shape, options)).last
    end
  end
end
