# frozen_string_literal: true

require_relative "../../rails/active_record/models"

module Props
  # A view's instance variables and locals before its first render, so that each later render can start from them.
  # @api private
  class ViewState
    def initialize(view, locals)
      @view = view
      @variables = variables.to_h { |name, value| [name, name.start_with?("@_") ? value : fresh(value)] }
      @locals = locals.transform_values { |value| fresh(value) }
    end

    # Puts the variables back, and gives the locals.
    def rewind
      assign(@variables.to_h { |name, value| [name, name.start_with?("@_") ? value : fresh(value)] })
      @locals.transform_values { |value| fresh(value) }
    end

    # Runs the block, and then gives the view the variables that it has now.
    def keeping_outcome
      outcome = variables
      yield
    ensure
      assign(outcome)
    end

    # The setting's own writer would change it for every request.
    def without_caching
      controller = @view.controller or return yield

      controller.define_singleton_method(:perform_caching) { false }
      begin
        yield
      ensure
        controller.singleton_class.remove_method(:perform_caching)
      end
    end

    private

    def variables = @view.instance_variables.to_h { |name| [name, @view.instance_variable_get(name)] }

    def assign(wanted)
      (@view.instance_variables - wanted.keys).each { |name| @view.remove_instance_variable(name) }
      wanted.each { |name, value| @view.instance_variable_set(name, value) }
    end

    # Each render loads a relation by itself, and may take from a list or add to it.
    def fresh(value)
      case value
      when Array, Hash then value.frozen? ? value : value.clone
      else unloaded_relation?(value) ? value.clone : value
      end
    end

    def unloaded_relation?(value)
      Kernel === value && Models.relation?(value) && !value.loaded? &&
        !value.is_a?(ActiveRecord::Associations::CollectionProxy)
    end
  end
end
