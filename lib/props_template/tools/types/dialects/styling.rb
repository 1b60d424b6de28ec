# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What `key_format!`, `ignore_nil!` and `deep_format_keys!` do to a Style.
    # @api private
    module Styling
      CALLS = %w[key_format! ignore_nil! deep_format_keys!].freeze

      class << self
        # +rules+ is the class of the view's Dialect.
        def after(call, style, rules)
          case call.name
          when "key_format!" then style.with(key_format: key_format(call, rules))
          when "ignore_nil!" then style.with(ignores_nil: switch(call))
          else style.with(is_deep: switch(call))
          end
        end

        private

        def switch(call)
          Value.object(call.arguments.fetch(0, Value.literal(true))) { return :unknown } ? true : false
        end

        def key_format(call, rules)
          steps = call.arguments.map { |argument| Value.object(argument) { return :unknown } }
          rules.format_for(steps).tap { |format| format&.call("a_key") }
        rescue ArgumentError, NoMethodError, TypeError
          :unknown
        end
      end
    end
  end
end
