# frozen_string_literal: true

require_relative "model_checks"

module Props
  module Loading
    # The associations that a relation joins or preloads, at any depth. Their scopes decide its rows too, although they
    # are not among its clauses.
    # @api private
    class ReachedAssociations
      include ModelChecks

      REMEDY = "Use a plainer association."

      # Pairs of a name and what is declared below it. A join that is written as SQL or Arel has no name.
      def self.split(declared)
        case declared
        when Array then declared.flat_map { |part| split(part) }
        when Hash then declared.flat_map { |names, inner| split(names).map { |name, _| [name, inner || []] } }
        when Symbol, String then [[declared.to_sym, []]]
        else []
        end
      end

      # The relation that the scopes of one +step+ of an association make now.
      def self.relation_of(step, model = step.klass)
        relation = model.scope_for_association
        (relation.instance_exec(nil, &step.scope) if step.scope) || relation
      end

      # Pairs of a reflection and its model. Each association that one goes through has a pair of its own.
      attr_reader :steps

      def initialize
        @steps = []
        @followed = Set.new
      end

      def add_relation(relation)
        add_joins(relation.klass, relation.joins_values + relation.left_outer_joins_values)
        add_preloads(relation.klass, relation.preload_values + relation.includes_values + relation.eager_load_values)
        self
      end

      # Only +records+ can tell which models a polymorphic association leads to.
      def add_preloads(model, declared, records = nil)
        ReachedAssociations.split(declared).each do |name, inner|
          reflection = model._reflect_on_association(name) or refuse
          models_of(reflection, records).each do |target|
            add(reflection, target, preloaded: true)
            add_preloads(target, inner)
          end
        end
        self
      end

      private

      def add_joins(model, declared)
        merged = declared.grep(::ActiveRecord::Associations::JoinDependency).flat_map(&:reflections)
        merged.each { |reflection| add(reflection, reflection.klass, preloaded: false) }
        ReachedAssociations.split(declared.grep_v(String)).each do |name, inner|
          reflection = model._reflect_on_association(name) or refuse
          add(reflection, reflection.klass, preloaded: false)
          add_joins(reflection.klass, [[inner]])
        end
      end

      def models_of(reflection, records)
        return [reflection.klass] unless reflection.polymorphic?

        refuse("it also preloads #{reflection.name}, which is polymorphic", REMEDY) unless records
        types = records.filter_map { |record| record[reflection.foreign_type].presence }
        types.uniq.map { |type| reflection.active_record.polymorphic_class_for(type) }
      end

      def add(reflection, model, preloaded:)
        return unless @followed.add?([reflection, model, preloaded])

        refuse("the scope of #{reflection.name} takes the owner", REMEDY) if reflection.scope&.arity&.nonzero?
        expect_stock_queries(model)
        @steps |= [[reflection, model]]
        relation = ReachedAssociations.relation_of(reflection, model)
        refuse("a scope of #{reflection.name} limits or groups the rows", REMEDY) if preloaded && spans_owners?(relation)
        add_relation(relation)
        add_through(reflection, model, preloaded:) if reflection.through_reflection?
      end

      def add_through(reflection, model, preloaded:)
        add(reflection.through_reflection, reflection.through_reflection.klass, preloaded:)
        add(reflection.source_reflection, model, preloaded:)
      end

      # Rails' preloader applies these clauses to the rows of all the owners together.
      def spans_owners?(relation) = relation.values.values_at(:limit, :offset, :group, :having).any?(&:present?)
    end
  end
end
