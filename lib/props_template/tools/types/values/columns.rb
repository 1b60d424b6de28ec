# frozen_string_literal: true

require_relative "../../../rails/active_record/column_types"
require_relative "../../../rails/active_record/model_schema"
require_relative "../model/value"

module Props
  module Types
    # The Value of a model's attribute, from its type and its column.
    # @api private
    module Columns
      SCALARS = {
        integer: :integer, whole: :integer, float: :float, boolean: :boolean, text: :string, uuid: :string,
        decimal: :decimal, date: :date, time: :time, address: :address, duration: :duration, range: :range
      }.freeze

      class << self
        def value(model, name)
          type = ModelSchema.inner(model.type_for_attribute(name))
          column = model.columns_hash[name]
          Value.union(of_type(type, model, column), nullable?(model, type, column) ? Value::NOTHING : [])
        end

        private

        def of_type(type, model, column)
          case (kind = ModelSchema.kind(type))
          when :enum then literals(ColumnTypes.enum_parts(type).first.keys)
          when :array then array(ModelSchema.inner(type.subtype), model, column)
          when :hstore then Value.dict({}, Value::STRING + Value::NOTHING)
          when :text then (type.type == :enum && column && labels(model, column)) || Value::STRING
          else [SCALARS.fetch(kind, :unknown)]
          end
        end

        # No schema keeps NULL out of an array.
        def array(type, model, column) = Value.list(Value.union(of_type(type, model, column), Value::NOTHING))

        def labels(model, column) = literals(ModelSchema.enum_labels(model, column)).presence

        def literals(names) = names.flat_map { |name| Value.literal(name.to_s) }

        # A type that is not the column's own gives nil for what it cannot cast.
        def nullable?(model, type, column)
          return true unless column
          return false if column.name == model.primary_key

          column.null || !(type.type == column.type || (ModelSchema.kind(type) in :enum | :text))
        end
      end
    end
  end
end
