# frozen_string_literal: true

module Props
  module Loading
    # The `scoping` and `connected_to` blocks that are open at one moment, so that a later query can run inside them.
    # @api private
    class QueryContext
      def initialize
        @scopes = registry.instance_variables.to_h { |name| [name, copy(registry.instance_variable_get(name))] }
        @connections = ::ActiveRecord::Base.connected_to_stack.dup
        @handler = ::ActiveRecord::Base.connection_handler
      end

      def restored
        present = QueryContext.new
        apply
        yield
      ensure
        present&.apply
      end

      protected

      def apply
        @scopes.each { |name, scopes| registry.instance_variable_set(name, copy(scopes)) }
        base = ::ActiveRecord::Base
        base.connected_to_stack.replace(@connections)
        base.connection_handler = @handler unless base.connection_handler.equal?(@handler)
      end

      private

      def registry = ::ActiveRecord::Scoping::ScopeRegistry.instance

      # Rails 6.1 keeps a Hash of Hashes.
      def copy(scopes) = scopes.dup.transform_values! { |value| Hash === value ? value.dup : value }
    end
  end
end
