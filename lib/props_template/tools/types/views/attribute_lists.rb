# frozen_string_literal: true

require "action_dispatch"
require_relative "../../../log"
require_relative "../../../rails/action_dispatch/controllers"

module Props
  module Types
    # The names that a helper gives in `json.extract! post, *post_attributes`.
    #
    # This is the one place where the application's code is run. The list may differ for a real request, so its names
    # become optional keys, and the object stays open.
    # @api private
    class AttributeLists
      NAME = /_(attributes|attrs|columns|fields)\z/

      def initialize
        @lists = {}
      end

      # The names for +controller+ with an empty request, or none.
      def names(controller, helper)
        return [] unless helper.match?(NAME) && Controllers.helpers(controller)&.method_defined?(helper)

        @lists[[controller, helper]] ||= ask(controller.new, helper)
      end

      private

      def ask(controller, helper)
        controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for)
        list = controller.view_context.public_send(helper)
        list.is_a?(Array) && list.all? { |name| name in String | Symbol } ? list.map(&:to_s) : []
      rescue StandardError => e
        raise if defined?(::Timeout::Error) && e.is_a?(::Timeout::Error)

        Log.warn_once("Types do without the names from #{helper}, which raised #{e.class} for an empty request.")
        []
      end
    end
  end
end
