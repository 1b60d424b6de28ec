# frozen_string_literal: true

module Props
  # An option that is either a value, or a lambda that gives one for each element.
  # @api private
  module Lambda
    def self.resolve(option, item)
      return option unless option.is_a?(Proc)

      option.arity.zero? ? option.call : option.call(item)
    end
  end
end
