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

      def variable(name) = variables.fetch(name) { name.start_with?("@") ? Value::UNSET : Value::UNKNOWN }

      # The instance variables, each without nil if a condition has ruled that out.
      def shared_variables
        shared = variables.select { |name, _| name.start_with?("@") }
        shared.to_h { |name, value| [name, facts.include?([name]) ? Value.present(value) - Value::UNSET : value] }
      end

      def join(other)
        return reached? ? self : other unless reached? && other.reached?

        State.new(Shape.join(content, other.content), style.join(other.style), joined_variables(other),
                  facts & other.facts)
      end

      private

      # A local that only one way has set is nil on the other.
      def joined_variables(other)
        return variables if variables == other.variables

        (variables.keys | other.variables.keys).to_h do |name|
          unset = name.start_with?("@") ? Value::UNSET : Value::NOTHING
          [name, Value.union(variables.fetch(name, unset), other.variables.fetch(name, unset))]
        end
      end
    end
  end
end
