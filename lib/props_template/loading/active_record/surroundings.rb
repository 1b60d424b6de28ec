# frozen_string_literal: true

module Props
  module Loading
    # What Rails keeps around a query at one moment: `scoping`, `connected_to`, `Current`, the time zone and the locale.
    # A row may change any of them before it needs a preload, which must run as it would have at its relation's turn.
    # @api private
    class Surroundings
      def initialize
        @registry = registry
        @scopes = registry.instance_variables.to_h { |name| [name, copy(registry.instance_variable_get(name))] }
        @connections = ::ActiveRecord::Base.connected_to_stack.dup
        @handler = ::ActiveRecord::Base.connection_handler
        @currents = currents.transform_values { |it| it.dup.tap { _1.attributes = it.attributes.dup } }
        @zone = Time.zone
        @locale = I18n.locale
      end

      # Rails keeps its registry of scopes where it keeps connections: by thread, or by fiber.
      def here? = registry.equal?(@registry)

      def restored
        present = Surroundings.new
        present_currents = currents.dup
        currents.replace(@currents)
        apply
        yield
      ensure
        currents.replace(present_currents) if present_currents
        present&.apply
      end

      protected

      def apply
        @scopes.each { |name, scopes| registry.instance_variable_set(name, copy(scopes)) }
        base = ::ActiveRecord::Base
        base.connected_to_stack.replace(@connections)
        base.connection_handler = @handler unless base.connection_handler.equal?(@handler)
        Time.zone = @zone unless Time.zone == @zone
        I18n.locale = @locale unless I18n.locale == @locale
      end

      private

      def registry = ::ActiveRecord::Scoping::ScopeRegistry.instance

      def currents = ActiveSupport::CurrentAttributes.__send__(:current_instances)

      # Rails 6.1 keeps a Hash of Hashes.
      def copy(scopes) = scopes.dup.transform_values! { |value| Hash === value ? value.dup : value }
    end
  end
end
