# frozen_string_literal: true

module Props
  # Reads and replaces all the instance variables of an object.
  # @api private
  module Variables
    class << self
      def of(object) = object.instance_variables.to_h { |name| [name, object.instance_variable_get(name)] }

      # Removes any that +wanted+ lacks.
      def assign(object, wanted)
        (object.instance_variables - wanted.keys).each { |name| object.remove_instance_variable(name) }
        wanted.each { |name, value| object.instance_variable_set(name, value) }
      end
    end
  end
end
