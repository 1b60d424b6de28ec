# frozen_string_literal: true

require_relative "shape"
require_relative "value"

module Props
  module Types
    # What is known at one point of a view.
    #
    # +content+ is the shape of the innermost node so far, and is Shape::NEVER where no way leads. +variables+ has the
    # value of each. +facts+ lists the chains of readers that a condition has shown not to be nil.
    # @api private
    class State < Shape.define(:content, :style, :variables, :facts)
      def reached? = content != Shape::NEVER

      def join(other)
        return reached? ? self : other unless reached? && other.reached?

        State.new(Shape.join(content, other.content), style.join(other.style), joined_variables(other),
                  facts & other.facts)
      end

      private

      # A local that only one way has set is nil on the other. An instance variable is what the controller left.
      def joined_variables(other)
        return variables if variables == other.variables

        (variables.keys | other.variables.keys).to_h do |name|
          unset = name.start_with?("@") ? Value::UNKNOWN : Value::NOTHING
          [name, Value.union(variables.fetch(name, unset), other.variables.fetch(name, unset))]
        end
      end
    end
  end
end
