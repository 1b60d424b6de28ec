# frozen_string_literal: true

require_relative "model_checks"
require_relative "scope_code"

module Props
  module Loading
    # One association that a relation preloads, with all that is declared below it, and whether that can wait.
    # @api private
    class PreloadBranch
      include ModelChecks

      REMEDY = "Leave it out of the preloads, and it is batched for the rows that miss the cache."

      # Pairs of a name and what is declared below it. A join that is written as SQL or Arel has no name.
      def self.split(declared)
        case declared
        when Array then declared.flat_map { |part| split(part) }
        when Hash then declared.flat_map { |names, inner| split(names).map { |name, _| [name, inner || []] } }
        when Symbol, String then [[declared.to_sym, []]]
        else []
        end
      end

      # +names+ are those of the rows' own associations that loading it may set. +refusal+ is nil if it can wait.
      attr_reader :name, :inner, :names, :refusal

      # +models+ are those of the rows. If the association is polymorphic, +targets+ are the models that they point to.
      def initialize(models, name, inner, targets)
        @models = models
        @name = name
        @inner = inner
        @names = Set[name]
        @followed = Set.new
        @refusal = nil
        models.each { |model| follow(model, name, inner, targets) }
        models.each { |model| expect_lenient(model) } if inner.present?
      end

      private

      def follow(model, name, inner, targets = nil, is_optional: false)
        reflection = rely_on(model, :_reflect_on_association, name)
        return follow_reflection(reflection, inner, targets) if reflection

        check { refuse("#{model.name} has no association #{name}", "Correct that name.") } unless is_optional
      end

      def follow_reflection(reflection, inner, targets)
        return unless @followed.add?([reflection, inner])

        @names << reflection.name if @models.any? { |model| model <= reflection.active_record }
        check { refuse("#{reflection.name} is strict_loading", REMEDY) if reflection.strict_loading? }
        if reflection.through_reflection?
          follow_reflection(reflection.through_reflection, [], nil)
          follow_reflection(reflection.source_reflection, [], [reflection.klass])
        end
        follow_targets(reflection, inner, reflection.polymorphic? ? targets : [reflection.klass])
      end

      # Until its owners are loaded, a polymorphic association may lead to any model.
      def follow_targets(reflection, inner, targets)
        targets&.each { |model| check { expect_stock_queries(model) } }
        (targets || rely_on(::ActiveRecord::Base, :descendants).reject(&:abstract_class?)).each do |model|
          check { follow_scopes(reflection, model) }
          follow_below(model, inner, is_optional: reflection.polymorphic?)
        end
      end

      def follow_below(model, declared, is_optional:)
        PreloadBranch.split(declared).product([model, *rely_on(model, :descendants)]) do |(name, inner), owner|
          expect_lenient(owner)
          follow(owner, name, inner, is_optional:)
        end
      end

      # Once the view has ended, a strict record could not load what was dropped below it.
      def expect_lenient(model)
        check { refuse("#{model.name} is strict_loading", REMEDY) if rely_on(model, :strict_loading_by_default) }
      end

      # A later query must find the scopes as they are now, and by then the tenant or the time may have changed.
      def follow_scopes(reflection, model)
        rely_on(model, :default_scopes)
        scopes = [*reflection.scope, *ScopeCode.default_scopes(model)]
        return if scopes.empty?

        refuse("the scope of #{reflection.name} takes the owner") if reflection.scope&.arity&.nonzero?
        is_fixed = scopes.all? { |scope| ScopeCode.fixed?(scope, model) }
        refuse("a scope of #{reflection.name} or of #{model.name} may change while it waits", REMEDY) unless is_fixed
        relation = model.default_scoped.then { |all| (all.instance_exec(&reflection.scope) if reflection.scope) || all }
        follow_clauses(reflection, relation)
      end

      # Rails' preloader applies a limit to the rows of all the owners together.
      def follow_clauses(reflection, relation)
        spans_owners = relation.values.values_at(:limit, :offset, :group, :having).any?(&:present?)
        refuse("a scope of #{reflection.name} limits or groups the rows", REMEDY) if spans_owners
        reached = relation.values.values_at(:joins, :left_outer_joins, :preload, :includes, :eager_load)
        follow_below(relation.klass, reached.flatten.grep_v(String), is_optional: false)
      end

      # The walk goes on after a refusal, so that +names+ is complete.
      def check(&)
        outcome = Refusal.catching(&)
        @refusal ||= outcome if Refusal === outcome
      end
    end
  end
end
