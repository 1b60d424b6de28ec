# frozen_string_literal: true

require_relative "../../stock/checks"

module Props
  module Loading
    # Checks that a model's queries are built by Rails' own code. A gem that overrides it may add a tenant's condition,
    # which no scope would show.
    # @api private
    module ModelChecks
      include Checks

      MODEL_METHODS = %i[connection with_connection relation unscoped default_scoped scope_for_association].freeze
      RELATION_METHODS = %i[arel build_arel].freeze

      private

      def expect_stock_queries(model)
        expect_stock_model(model, MODEL_METHODS)
        [::ActiveRecord::Relation, ::ActiveRecord::AssociationRelation].each do |kind|
          expect_own(model.relation_delegate_class(kind), RELATION_METHODS)
        end
      end

      def expect_stock_model(model, names) = expect_own(model.singleton_class, names)

      # A model has many ancestors to search, so the verdict is remembered.
      def expect_own(type, names) = shared(type, :batch_loading, names) { expect_stock(type, *names) }
    end
  end
end
