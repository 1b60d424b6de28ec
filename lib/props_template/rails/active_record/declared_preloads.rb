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
      refuse_override(method) if method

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
      return if scopes.all? { |scope| ScopeCode.literal?(scope) }

      cannot_wait(reflection, "reads a constant or a variable") if scopes.any? { ScopeCode.names_state?(_1) }
      cannot_wait(reflection, "limits or groups the rows") if reflection.chain.any? { |step| spans_owners?(step) }
    end

    # Rails' preloader applies these clauses to the rows of all the owners together.
    def spans_owners?(step)
      defaults = step.klass.default_scoped
      relation = step.scope ? defaults.instance_exec(nil, &step.scope) || defaults : defaults
      relation.values.values_at(:limit, :offset, :group, :having).any?(&:present?)
    end

    def cannot_wait(reflection, cause)
      refuse("a scope of #{reflection.name} #{cause}, so its preload cannot wait", "Use a plainer association.")
    end
  end
end
