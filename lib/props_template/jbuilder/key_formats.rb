# frozen_string_literal: true

require_relative "../key_format"

module Props
  module Jbuilder
    # Key formats from the arguments of Jbuilder's `key_format!`.
    # @api private
    module KeyFormats
      class << self
        # Each step is a String method or a lambda. Those in +with_arguments+ come last.
        def for(*steps, **with_arguments)
          calls = steps.map { |step| [step] } + with_arguments.map { |step, arguments| [step, *arguments] }
          KeyFormat.of(calls.map { |step, *arguments| step_for(step, arguments) })
        end

        # The same for one of the jbuilder gem's formatters.
        def adapt(formatter)
          @adapted = [formatter, KeyFormat.adapt(formatter)] unless @adapted&.first.equal?(formatter)
          @adapted.last
        end

        private

        def step_for(step, arguments)
          return [step.to_sym, *arguments] unless step.is_a?(Proc)

          arguments.empty? ? step : ->(key) { step.call(key, *arguments) }
        end
      end
    end
  end
end
