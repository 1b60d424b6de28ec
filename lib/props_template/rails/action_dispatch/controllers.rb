# frozen_string_literal: true

module Props
  # What a controller class says of its views and its callbacks, in ways that are not public API.
  # @api private
  module Controllers
    # +code+ is a Symbol, a Proc or an object. +is_sure+ is false if it has a condition that may fail.
    Callback = Struct.new(:code, :is_sure)

    # All that Rails' own conditions ask of a controller.
    Action = Struct.new(:action_name)

    class << self
      # The folders in which it looks for a view that has none in its name.
      def prefixes(controller) = controller._prefixes

      # What was given to `layout`: nil for Rails' own search, and false if the controller has no layouts.
      def layout(controller) = controller.respond_to?(:_layout) && controller._layout

      # The module of its helpers, or nil.
      def helpers(controller) = controller.try(:_helpers)

      def helper_method?(controller, name) = controller.try(:_helper_methods).to_a.map(&:to_s).include?(name)

      def all = [ActionController::Base, ActionController::API].flat_map(&:descendants)

      # The callbacks that come before the action named +action+, in their order.
      def callbacks(controller, action)
        chain = controller.try(:_process_action_callbacks).to_a.reject { |callback| callback.kind == :after }
        chain.filter_map do |callback|
          ifs, unlesses = %i[@if @unless].map { |list| conditions(callback, list, action) }
          next if ifs.include?(false) || unlesses.include?(true)

          Callback.new(callback.try(:raw_filter) || callback.filter, (ifs + unlesses).none?(nil))
        end
      end

      # What `rescue_from` was given: Symbols and Procs.
      def rescuers(controller) = controller.try(:rescue_handlers).to_a.map(&:last).uniq

      private

      # The outcome of each `only:` and `except:`, and nil for any other condition, which is the application's code.
      def conditions(callback, list, action)
        callback.instance_variable_get(list).map do |condition|
          if condition.class.name == "AbstractController::Callbacks::ActionFilter" # rubocop:disable Style/ClassEqualityComparison
            condition.instance_variable_get(:@actions).include?(action)
          elsif condition.is_a?(Proc) && condition.source_location&.first&.end_with?("abstract_controller/callbacks.rb")
            condition.call(Action.new(action))
          end
        end
      end
    end
  end
end
