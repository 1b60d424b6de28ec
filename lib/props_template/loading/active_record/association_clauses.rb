# frozen_string_literal: true

require_relative "../../stock/checks"
require_relative "association_key"
require_relative "scope_code"

module Props
  module Loading
    # Checks that an association, as it is declared, gives each owner in a batch the rows of its own query.
    # @api private
    module AssociationClauses
      extend Checks

      # The clauses that treat each row by itself.
      CLAUSES = %i[
        annotate create_with distinct extending includes joins left_outer_joins optimizer_hints order preload readonly
        references reordering reverse_order select skip_query_cache unscope where
      ].freeze

      COLUMN = /\A(?:\w+\.)?(?:\w+|\*)\z/
      REMEDY = "Preload it, if that gives the rows that you want."

      class << self
        def expect_plain_reflection(reflection)
          takes_owner = ScopeCode.association_scopes(reflection).any? { |scope| scope.arity.nonzero? }
          refuse("its scope takes the owner", "Use a scope with no argument.") if takes_owner
          refuse("it has `disable_joins`", "Preload it.") if reflection.options[:disable_joins]
          refuse("its key has several columns", "Preload it.") unless String === AssociationKey.owner_column(reflection)
        end

        # +relation+ has the association's scopes, and +column+ holds its key.
        def expect_plain_relation(relation, column)
          clause, = relation.values.find { |name, value| !CLAUSES.include?(name) && value.present? }
          refuse("its scope has `#{clause}`", REMEDY) if clause
          refuse("its scope loads other records by a join", "Use `preload` in the scope.") if relation.eager_loading?
          refuse("its scope selects more than columns", REMEDY) unless relation.select_values.all? { column?(_1) }
          refuse("its scope removes the condition on its key", REMEDY) if unscopes?(relation, column)
        end

        private

        def column?(selected) = (selected in String | Symbol) && selected.match?(COLUMN)

        def unscopes?(relation, column)
          relation.unscope_values.any? do |value|
            value == :where || (Hash === value && Array.wrap(value[:where]).any? { |name| may_name?(name, column) })
          end
        end

        def may_name?(name, column) = !(name in String | Symbol) || name.to_s.split(".").last == column
      end
    end
  end
end
