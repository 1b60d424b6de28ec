# frozen_string_literal: true

require "delegate"
require_relative "../../../rails/active_record/column_types"
require_relative "../../../rails/active_record/model_schema"
require_relative "../../../stock/libraries"
require_relative "../code/reflection"
require_relative "../model/value"

module Props
  module Types
    # The Value of a model's attribute, from its type and its column.
    # @api private
    class Columns
      SCALARS = {
        integer: :integer, whole: :integer, float: :float, boolean: :boolean, text: :string, uuid: :uuid,
        decimal: :decimal, date: :date, time: :time, address: :address, duration: :duration, range: :range
      }.freeze

      # A value from the database passes through these, as far as a type does not take over.
      CASTS = %w[deserialize cast cast_value].freeze

      # What the database gives a type for a column that is not NULL.
      RAW = { integer: Value::INTEGER, string: Value::STRING, text: Value::STRING, binary: Value::STRING }.freeze

      def initialize(calls)
        @calls = calls
        @values = {}
      end

      def value(model, name)
        @values[[model, name]] ||= begin
          type = ModelSchema.inner(model.type_for_attribute(name))
          column = model.columns_hash[name]
          with_nil(of_type(type, model, column), type, model, column)
        end
      end

      def type?(type) = defined?(::ActiveModel::Type::Value) && type < ::ActiveModel::Type::Value

      # What `super` gives in the method +name+ of the application's own type.
      def cast_by(type, name)
        Value.optional([SCALARS.fetch(inherited_kind(type), :unknown)]) if CASTS.include?(name)
      end

      private

      def of_type(type, model, column)
        case (kind = ModelSchema.kind(type))
        when :enum then literals(ColumnTypes.enum_parts(type).first.keys)
        when :array then array(ModelSchema.inner(type.subtype), model, column)
        when :hstore then Value.dict({}, Value::STRING + Value::NOTHING)
        when :text then (type.type == :enum && column && labels(model, column)) || Value::STRING
        when nil then custom(type, column)
        else [SCALARS.fetch(kind, :unknown)]
        end
      end

      # The first cast that the application has written decides. One behind it is reached only from Rails' plainest
      # type.
      def custom(type, column)
        return Value::UNKNOWN if type.is_a?(Delegator)

        own = CASTS.find { |name| !Reflection.stock?(type.class, name.to_sym) }
        return unchanged(type, column) unless own
        return Value::UNKNOWN unless CASTS.take_while { |name| name != own }.all? { |name| plain?(type.class, name) }

        raw = column && !column.null ? RAW.fetch(column.type, Value::UNKNOWN) : Value::UNKNOWN
        @calls.call([Value::Instance.new(type.class, [Value::SPLAT])], own, [raw])
      end

      def unchanged(type, column)
        value = [SCALARS.fetch(inherited_kind(type.class), :unknown)]
        type.type == column&.type || value == Value::STRING ? value : Value.optional(value)
      end

      def plain?(type, name) = type.instance_method(name).owner == ::ActiveModel::Type::Value

      # That of the nearest of Rails' own classes.
      def inherited_kind(type)
        stock = type.ancestors.grep(Class).find { |it| it.name && Libraries.module?(it) }
        ModelSchema.kind_of_class(stock)
      end

      # No schema keeps NULL out of an array.
      def array(type, model, column) = Value.list(Value.optional(of_type(type, model, column)))

      def labels(model, column) = literals(ModelSchema.enum_labels(model, column)).presence

      def literals(names) = names.flat_map { |name| Value.literal(name.to_s) }

      # One of Rails' types that is not the column's own gives nil for what it cannot cast. The application's type says
      # so itself.
      def with_nil(value, type, model, column)
        return Value.present(value) if column && column.name == model.primary_key
        return Value.optional(value) if column.nil? || column.null

        type.type == column.type || (ModelSchema.kind(type) in :enum | :text | nil) ? value : Value.optional(value)
      end
    end
  end
end
