# frozen_string_literal: true

require_relative "../../stock/checks"

module Props
  module Loading
    # Checks that the clauses of an association's relation give each owner in a batch the rows of its own query.
    # @api private
    class AssociationClauses
      include Checks

      # The clauses that treat each row by itself.
      CLAUSES = %i[
        annotate create_with distinct extending includes joins left_outer_joins optimizer_hints order preload readonly
        references reordering reverse_order select skip_query_cache unscope where
      ].freeze

      COLUMN = /\A(?:\w+\.)?(?:\w+|\*)\z/
      REMEDY = "Preload it, if that gives the rows that you want."

      def initialize(relation)
        @relation = relation
        clause, = relation.values.find { |name, value| !CLAUSES.include?(name) && value.present? }
        refuse("its scope has `#{clause}`", REMEDY) if clause
        refuse("its scope loads other records by a join", "Use `preload` in the scope.") if relation.eager_loading?
        refuse("its scope selects more than columns", REMEDY) unless relation.select_values.all? { column?(_1) }
      end

      # The column that holds the owners' keys. It is in the first condition of +own_scope+, the association's own part.
      def key_column(own_scope)
        condition = own_scope.where_clause.__send__(:predicates).first
        is_kept = Arel::Nodes::HomogeneousIn === condition && !unscopes?(condition.attribute.name.to_s)
        is_kept ? condition.attribute : refuse("its scope removes the condition on its key", REMEDY)
      end

      private

      def column?(selected) = (selected in String | Symbol) && selected.match?(COLUMN)

      def unscopes?(column)
        @relation.unscope_values.any? do |value|
          value == :where || (Hash === value && Array.wrap(value[:where]).any? { |name| may_name?(name, column) })
        end
      end

      def may_name?(name, column) = !(name in String | Symbol) || name.to_s.split(".").last == column
    end
  end
end
