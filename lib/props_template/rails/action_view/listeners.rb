# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "../../stock/stock"
require_relative "../../tested_rails"

module Props
  # Tells whether anything would act on a notification about a view. Sending one costs more than a small partial.
  #
  # Rails' own subscribers may listen at every level of the log, and then write nothing.
  # @api private
  module Listeners
    LOGGER = /\A(Action(Controller|Dispatch|Mailer|View)|Active(Job|Record|Storage))::LogSubscriber\z/

    # These pass a notification on to `Rails.event`. On Rails' main branch, the loggers listen there.
    RELAY = /\AAction(Controller|View)::StructuredEventSubscriber\z/

    class << self
      # Rails logs the notification +name+ only at the debug level.
      def for_view?(name) = heard?(name) { ActionView::Base.logger&.debug? }

      # For the events of +controller+ about a cached fragment, which Rails logs only if it is told to.
      def for_fragment?(controller, event)
        return false unless controller.respond_to?(:instrument_fragment_cache)
        return true unless Stock.skippable?(Stock.owner_of(controller), :instrument_fragment_cache, :instrument_name)

        heard?("#{event}.action_controller") { ActionController::Base.enable_fragment_cache_logging } ||
          !controller.is_a?(ActionController::Metal)
      end

      private

      # The block says whether Rails would log it.
      def heard?(name)
        notifier = ActiveSupport::Notifications.notifier
        return false unless notifier.listening?(name)
        return true if !TestedRails.trusted? || !notifier.respond_to?(:listeners_for) || yield

        !notifier.listeners_for(name).all? { |listener| only_logs?(listener.instance_variable_get(:@delegate)) }
      end

      def only_logs?(subscriber)
        return logger?(subscriber) unless RELAY.match?(subscriber.class.name)

        ActiveSupport.event_reporter.subscribers.all? { |entry| logger?(entry[:subscriber]) }
      end

      def logger?(subscriber) = LOGGER.match?(subscriber.class.name)
    end
  end
end
