# frozen_string_literal: true

require "action_dispatch"
require_relative "../../../log"
require_relative "../../../rails/action_dispatch/controllers"

module Props
  module Types
    # The names that a helper gives in `json.extract! post, *post_attributes`.
    #
    # This is the one place where the application's code is run. A real request may get another list, so its names
    # become optional keys of an open object, unless the helper only hands out a list that is kept elsewhere.
    # @api private
    class AttributeLists
      NAME = /_(attributes|attrs|columns|fields)\z/

      List = Struct.new(:names, :is_fixed)
      NONE = List.new([].freeze, false).freeze

      # Code of only these cannot choose between lists, nor ask the view or its request.
      STRAIGHT = %i[call constant nothing read sequence string symbol].freeze

      def initialize(files)
        @files = files
        @lists = {}
      end

      # The List for +controller+ with an empty request.
      def list(controller, helper)
        return NONE unless helper.match?(NAME) && Controllers.helpers(controller)&.method_defined?(helper)

        @lists[[controller, helper]] ||= read(controller, helper)
      end

      private

      def read(controller, helper)
        list, again = Array.new(2) { ask(controller.new, helper) }
        return NONE unless list.is_a?(Array) && list.all? { |name| name in String | Symbol }

        List.new(list.dup, list.equal?(again) && straight?(Controllers.helpers(controller).instance_method(helper)))
      rescue StandardError => e
        raise if defined?(::Timeout::Error) && e.is_a?(::Timeout::Error)

        Log.warn_once("Types do without the names from #{helper}, which raised #{e.class} for an empty request.")
        NONE
      end

      def ask(controller, helper)
        controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for)
        controller.view_context.public_send(helper)
      end

      # At most one call, on a constant, as in `Config.fetch(:post_fields)`.
      def straight?(method)
        entry = @files.entry(method)
        return false if entry.nil? || entry.macro?

        nodes = entry.body.nodes
        calls = nodes.select(&:call?)
        nodes.all? { |node| STRAIGHT.include?(node.kind) && !node.text.start_with?("@") } && calls.size <= 1 &&
          calls.all? { |call| call.receiver&.kind == :constant }
      end
    end
  end
end
