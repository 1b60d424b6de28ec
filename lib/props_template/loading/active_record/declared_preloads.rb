# frozen_string_literal: true

require_relative "../../stock/checks"
require_relative "../../stock/stock"
require_relative "query_context"
require_relative "reached_associations"
require_relative "scope_code"

module Props
  module Loading
    # What a relation's `preload` and `includes` ask for, in branches that can be loaded later and apart.
    #
    # A branch is named for one association of the relation's model. It also has those that go through that one.
    # @api private
    class DeclaredPreloads
      include Checks

      def self.of(relation)
        return relation.preload_values if relation.includes_values.empty? || relation.eager_loading?

        relation.preload_values + relation.includes_values
      end

      def initialize(relation, records)
        @model = relation.klass
        @is_strict = relation.strict_loading_value
        expect_stock(Stock.owner_of(relation), :preload_associations)

        trees = ReachedAssociations.split(DeclaredPreloads.of(relation))
        expect_steady(trees, records)
        @branches = trees.group_by { |name, _| branch_of(name) }
        @context = QueryContext.new
      end

      def branches = @branches.keys

      # The branch that could load the association +name+.
      def branch_of(name)
        reflection = @model._reflect_on_association(name) or return
        reflection = reflection.through_reflection while reflection.through_reflection?
        reflection.name
      end

      # Runs Rails' own preloader, as the relation would have.
      def load(branch, records)
        @context.restored do
          relation = @model.unscoped.preload(@branches.fetch(branch).map { |name, inner| { name => inner } })
          (@is_strict ? relation.strict_loading : relation).preload_associations(records)
        end
      end

      private

      # A later query must find the scopes as they are now, and by then the tenant or the time may have changed.
      def expect_steady(trees, records)
        reached = ReachedAssociations.new.add_preloads(@model, trees.map { |name, inner| { name => inner } }, records)
        reached.steps.each do |step, model|
          next if [*step.scope, *ScopeCode.default_scopes(model)].all? { |scope| ScopeCode.fixed?(scope, model) }

          refuse("a scope of #{step.name} may change, so its preload cannot wait", ReachedAssociations::REMEDY)
        end
      end
    end
  end
end
