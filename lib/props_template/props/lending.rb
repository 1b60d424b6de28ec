# frozen_string_literal: true

module Props
  # A props partial writes to the document that its view has open. One that was made by hand, with
  # `Props::Template.new(view)`, is not that, so it lends itself to the view for each partial.
  # @api private
  module Lending
    def lends?
      @lends = !@view.nil? && !@view.instance_variable_get(:@__json).equal?(@builder.builder) if @lends.nil?
      @lends
    end

    def lending
      outer = @view.instance_variable_get(:@__json)
      @view.instance_variable_set(:@__json, @builder.builder)
      yield
    ensure
      @view.instance_variable_set(:@__json, outer)
    end

    # Some forms of `partial!` go through the view's own `render`.
    def partial_call(arguments) = lends? ? lending { super(arguments) } : super
  end
end
