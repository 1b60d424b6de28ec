# frozen_string_literal: true

module Props
  module Loading
    # The rows of an AssociationQuery. Each becomes a record only when its owner asks, as it would have by lazy loading.
    # @api private
    class AssociationRows
      EVENT = "instantiation.active_record"

      # The owner's key in each row, as the database gave it.
      attr_reader :keys

      # The column +key_name+ is no attribute of the records if it is an alias.
      def initialize(result, association, relation, key_name:)
        @model = association.klass
        @relation = relation
        @is_readonly = relation.readonly_value
        @is_from_relation = association.__send__(:skip_statement_cache?, relation)
        @types = result.column_types.reject { |name, _| @model.attribute_types.key?(name) }
        @is_watched = ActiveSupport::Notifications.notifier.listening?(EVENT)
        position = result.columns.rindex(key_name)
        @keys = result.rows.map { |row| row[position] }
        @rows = by_name(@model.columns_hash.key?(key_name) ? result : without_last_column(result))
      end

      # The values that the records at +positions+ would have for +column+.
      def values(column, positions)
        type = @model.type_for_attribute(column)
        positions.map { |position| type.deserialize(@rows[position][column]) }
      end

      # Runs the block, which makes +count+ records, inside the event that Rails sends for that.
      def instantiating(count, &)
        return yield unless @is_watched && count.positive?

        ActiveSupport::Notifications.instrument(EVENT, record_count: count, class_name: @model.name, &)
      end

      # A new record for the row at +position+. It knows the owner of +association+ before its callbacks run.
      def record(position, association)
        record = @model.instantiate(@rows[position], @types) { |fresh| adopt(association, fresh) if association }
        record.readonly! if @is_readonly
        record
      end

      # Ties +record+ to its owner. Newer Rails also lifts a subclass's `strict_loading_by_default` here.
      def adopt(association, record)
        association.try(:set_strict_loading, record) if record.strict_loading?
        return association.set_inverse_instance_from_queries(record) if @is_from_relation

        association.set_inverse_instance(record)
      end

      # Whether +record+ points back at the owner of +association+, and so can have no other.
      def tied?(association, record) = association.__send__(:invertible_for?, record)

      # Whether the scope has `preload` or `includes`.
      def preloads? = @relation.preload_values.any? || @relation.includes_values.any?

      def preload(records) = @relation.preload_associations(records)

      private

      def by_name(result) = result.respond_to?(:indexed_rows) ? result.indexed_rows : result.to_a

      def without_last_column(result)
        ::ActiveRecord::Result.new(result.columns[...-1], result.rows.map { |row| row[...-1] })
      end
    end
  end
end
