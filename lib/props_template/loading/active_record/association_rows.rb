# frozen_string_literal: true

module Props
  module Loading
    # The rows of an AssociationQuery. Each owner builds its own records from them, as its own query would have.
    # @api private
    class AssociationRows
      EVENT = "instantiation.active_record"

      def initialize(result, association, relation, has_extra_key:)
        @model = association.klass
        @relation = relation
        @has_preloads = relation.preload_values.any? || relation.includes_values.any?
        @is_readonly = relation.readonly_value
        @is_from_relation = association.__send__(:skip_statement_cache?, relation)
        @types = result.column_types.reject { |name, _| @model.attribute_types.key?(name) }
        @is_watched = ActiveSupport::Notifications.notifier.listening?(EVENT)
        result = ::ActiveRecord::Result.new(result.columns[...-1], result.rows.map { _1[...-1] }) if has_extra_key
        @rows = result.respond_to?(:indexed_rows) ? result.indexed_rows : result.to_a
      end

      # The values that the records at +positions+ would have for +column+.
      def values(column, positions)
        type = @model.type_for_attribute(column)
        positions.map { |position| type.deserialize(@rows[position][column]) }
      end

      # New records for the rows at +positions+. The block gets each with its position, before its callbacks run.
      def records(positions, association)
        records = instantiating(positions.size) do
          positions.map { |at| @model.instantiate(@rows[at], @types) { |record| yield adopt(association, record), at } }
        end
        @relation.preload_associations(records) if @has_preloads
        @is_readonly ? records.each(&:readonly!) : records
      end

      private

      def instantiating(count, &)
        return yield unless @is_watched && count.positive?

        ActiveSupport::Notifications.instrument(EVENT, record_count: count, class_name: @model.name, &)
      end

      # Ties +record+ to its owner. Newer Rails also lifts a subclass's `strict_loading_by_default` here.
      def adopt(association, record)
        association.try(:set_strict_loading, record) if record.strict_loading?
        return association.set_inverse_instance_from_queries(record) if @is_from_relation

        association.set_inverse_instance(record)
      end
    end
  end
end
