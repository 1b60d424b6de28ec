# frozen_string_literal: true

module Props
  # What a controller class says of its views, in ways that are not public API.
  # @api private
  module Controllers
    class << self
      # The folders in which it looks for a view that has none in its name.
      def prefixes(controller) = controller._prefixes

      # What was given to `layout`: nil for Rails' own search, and false if the controller has no layouts.
      def layout(controller) = controller.respond_to?(:_layout) && controller._layout

      # The module of its helpers, or nil.
      def helpers(controller) = controller.try(:_helpers)
    end
  end
end
