# frozen_string_literal: true

require_relative "attribute_storage"

module Props
  # Says when a query for one record of a relation provably gives the record that loading all of it would.
  # @api private
  class RelationShape
    # The clauses that leave one row for each record of the model's own table.
    HARMLESS = %i[
      where order reordering reverse_order unscope includes preload references limit offset readonly strict_loading
      extending create_with annotate skip_query_cache
    ].freeze

    ID_TYPES = %i[integer string text uuid].freeze

    def initialize(relation)
      @relation = relation
      @model = relation.klass
    end

    def plain?
      (@relation.values.compact_blank.keys - HARMLESS).empty? && !@relation.eager_loading?
    end

    def windowed? = !(@relation.limit_value || @relation.offset_value).nil?

    # Whether the order leaves no ties. Otherwise the database may choose another one for another query.
    def ordered?
      columns = @relation.order_values.map { |order| own_column(order) }
      plain? && columns.all? && columns.include?(@model.primary_key)
    end

    # Whether a condition on +attribute+ finds every record whose reader gives that value. The block is asked whether
    # the attribute's type casts as Rails' own ids do.
    def searchable?(attribute)
      return false unless plain? && !windowed? && stock_reader?(attribute)

      type = @model.type_for_attribute(attribute)
      ID_TYPES.include?(type.type) && type.type == @model.columns_hash[attribute]&.type && yield(type)
    end

    # Whether +attribute+ is a column whose reader no class of record can have changed.
    def stock_reader?(attribute)
      @model.define_attribute_methods
      has_subclasses = @model.column_names.include?(@model.inheritance_column)
      (attribute == "id" || !has_subclasses) && AttributeStorage.column_read_by(@model, attribute.to_sym) == attribute
    end

    private

    def own_column(order)
      column = order.expr if order.is_a?(Arel::Nodes::Ascending) || order.is_a?(Arel::Nodes::Descending)
      column.name.to_s if column.is_a?(Arel::Attributes::Attribute) && column.relation == @model.arel_table
    end
  end
end
