# frozen_string_literal: true

require_relative "association_key"
require_relative "scope_code"

module Props
  module Loading
    # Everything but the owner's key that decides which rows an association's query gives, as it is at one moment.
    # @api private
    class AssociationQuestion
      # Whether loading +association+ could raise, or make its records strict.
      def self.strict?(association)
        owner = association.owner
        owner.strict_loading? || association.reflection.strict_loading? ||
          (::ActiveRecord::VERSION::MAJOR >= 7 && owner.strict_loading_n_plus_one_only?)
      end

      # Whether Rails would merge the relation of a `scoping` block into its query.
      def self.scoped?(association)
        model = association.klass
        model.try(:global_current_scope) || model.current_scope.try(:proxy_association)
      end

      def initialize(association, key, relation)
        reflection = association.reflection
        @key = key
        @models = [association.klass, *reflection.chain.drop(1).map(&:klass)].uniq
        @unsteady_models = @models.reject { |model| ScopeCode.literal?(ScopeCode.default_scopes(model)) }
        @has_steady_scopes = ScopeCode.literal?(ScopeCode.association_scopes(reflection))
        @has_type = !reflection.chain.last.type.nil?
        @joins = (relation.only(:joins, :left_outer_joins) if joins_by_name?(relation))
        @circumstances = circumstances(association)
      end

      # Whether +association+ would ask this now. Its scopes run as Rails would run them, unless they cannot change.
      def asked_by?(association) = @circumstances == circumstances(association)

      private

      # Rails runs the scopes of such a join only when it writes the SQL.
      def joins_by_name?(relation)
        (relation.joins_values + relation.left_outer_joins_values).any? { !(_1 in String | Arel::Nodes::Node) }
      end

      # The pool stands for the database, the role and the shard.
      def circumstances(association)
        facts = [@models.first.connection_pool, @has_type && association.owner.class.polymorphic_name]
        @models.each { |model| facts.push(model.table_name, scoping(model)) }
        @unsteady_models.each { |model| facts << model.scope_for_association.values }
        facts << clauses(association.__send__(:association_scope)) unless @has_steady_scopes
        @joins ? facts << @joins.clone.to_sql : facts
      end

      # An association ignores a `scoping` block, unless that is `unscoped` or is for all queries.
      def scoping(model)
        scope = model.current_scope or return

        [scope.empty_scope?, model.try(:global_current_scope), scope.try(:proxy_association)]
      end

      def clauses(scope) = scope.values.merge(where: AssociationKey.conditions(scope).dup.fill(nil, @key.position, 1))
    end
  end
end
