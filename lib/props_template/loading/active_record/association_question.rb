# frozen_string_literal: true

require_relative "reached_associations"
require_relative "scope_code"

module Props
  module Loading
    # Everything but the owner's key that decides which rows an association's query gives, as it is at one moment.
    # @api private
    class AssociationQuestion
      # Whether loading +association+ could raise, or make its records strict.
      def self.strict?(association)
        owner = association.owner
        return true if owner.strict_loading? || association.reflection.strict_loading?

        # `try` would ask `respond_to_missing?`, which may load this very association.
        owner.class.method_defined?(:strict_loading_n_plus_one_only?) && owner.strict_loading_n_plus_one_only?
      end

      # Whether Rails would merge the relation of a `scoping` block into its query.
      def self.scoped?(association)
        model = association.klass
        model.try(:global_current_scope) || model.current_scope.try(:proxy_association)
      end

      # +scope+ is the association's own part of the query. Its first condition is the one on the key.
      # +relation+ is the whole query.
      def initialize(association, scope, relation)
        reflection = association.reflection
        @model = association.klass
        note_reached(relation)
        @models = [@model, *reflection.chain.drop(1).map(&:klass)] | @reached_models
        @unsteady_models = @models.reject { |model| literal?(ScopeCode.default_scopes(model)) }
        @has_type = !reflection.chain.last.type.nil?
        @circumstances = circumstances(association)
        @clauses = (clauses(scope) unless literal?(ScopeCode.association_scopes(reflection)))
      end

      # Whether +association+ would ask this now. Its scopes run as Rails would run them, unless they cannot change.
      def asked_by?(association)
        @circumstances == circumstances(association) &&
          (@clauses.nil? || @clauses == clauses(association.__send__(:association_scope)))
      end

      private

      def note_reached(relation)
        reached = ReachedAssociations.new.add_relation(relation).steps
        @reached_models = reached.map(&:last).uniq
        @unsteady_steps = reached.reject { |step, _| literal?([*step.scope]) }
      end

      def literal?(scopes) = scopes.all? { |scope| ScopeCode.literal?(scope) }

      # The pool stands for the database, the role and the shard.
      def circumstances(association)
        facts = [@model.connection_pool, @has_type && association.owner.class.polymorphic_name]
        @models.each { |model| facts.push(model.table_name, scoping(model)) }
        @unsteady_models.each { |model| facts << model.scope_for_association.values }
        @reached_models.empty? ? facts : facts << reached_circumstances
      end

      def reached_circumstances
        @reached_models.map(&:connection_pool) +
          @unsteady_steps.map { |step, model| ReachedAssociations.relation_of(step, model).values }
      end

      # An association ignores a `scoping` block, unless that is `unscoped` or is for all queries.
      def scoping(model)
        scope = model.current_scope or return

        [scope.empty_scope?, model.try(:global_current_scope), scope.try(:proxy_association)]
      end

      def clauses(scope) = scope.values.merge(where: scope.where_clause.__send__(:predicates).drop(1))
    end
  end
end
