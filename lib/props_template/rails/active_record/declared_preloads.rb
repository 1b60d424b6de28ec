# frozen_string_literal: true

require_relative "../../stock/checks"
require_relative "../../stock/stock"
require_relative "loading_hooks"
require_relative "query_context"
require_relative "scope_code"

module Props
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

    def initialize(relation)
      @model = relation.klass
      @is_strict = relation.strict_loading_value
      method = LoadingHooks.override(Stock.owner_of(relation), %i[preload_associations])
      refuse("#{Stock.describe(method)} is not Rails' own", "Remove that override.") if method

      trees = split(DeclaredPreloads.of(relation))
      expect_steady(@model, trees)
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

    # Pairs of a name and what to load below it.
    def split(declared)
      case declared
      when Array then declared.flat_map { |part| split(part) }
      when Hash then declared.flat_map { |names, inner| split(names).map { |name, _| [name, inner || []] } }
      when Symbol, String then [[declared.to_sym, []]]
      else refuse
      end
    end

    # A name that the model does not have is left to Rails, which may raise.
    def expect_steady(model, trees)
      trees.each do |name, inner|
        reflection = model._reflect_on_association(name) or refuse
        next if reflection.polymorphic?

        expect_steady_scopes(reflection)
        expect_steady(reflection.klass, split(inner))
      end
    end

    def expect_steady_scopes(reflection)
      scopes = ScopeCode.association_scopes(reflection)
      refuse if scopes.any? { |scope| scope.arity.nonzero? }
      scopes += reflection.chain.flat_map { |step| ScopeCode.default_scopes(step.klass) }
      return if scopes.none? { |scope| ScopeCode.names_state?(scope) }

      refuse("a scope of #{reflection.name} reads a constant or a variable, so its preload cannot wait",
             "Write the scope with literals.")
    end
  end
end
