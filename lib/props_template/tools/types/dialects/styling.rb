# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # The part of a Dialect that follows `key_format!`, `ignore_nil!` and `deep_format_keys!`.
    # @api private
    module Styling
      private

      def restyle(call)
        part, value = call.name == "key_format!" ? [:key_format, key_format(call)] : [style_part(call), switch(call)]
        @flow.change(style: style.with(part => value))
      end

      def style_part(call) = call.name == "ignore_nil!" ? :ignores_nil : :is_deep

      def switch(call) = Value.object(call.arguments.fetch(0, Value.literal(true))) { return :unknown } ? true : false

      def key_format(call)
        format_for(call.arguments.map do |argument|
                     Value.object(argument) do
                       return :unknown
                     end
                   end).tap { _1&.call("a_key") }
      rescue ArgumentError, NoMethodError, TypeError
        :unknown
      end
    end
  end
end
