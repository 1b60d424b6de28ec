# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What a relation gives that is no record: sums, extremes and plucked columns.
    # @api private
    class Aggregates
      def initialize(columns)
        @columns = columns
      end

      # nil for any other method.
      def call(model, name, arguments)
        columns = arguments.map { |argument| column(model, Value.text(argument)) }
        case name
        when "exists?" then Value::BOOLEAN
        when "ids" then Value.list(column(model, model.primary_key))
        when "pluck" then Value.list(row(columns))
        when "pick" then Value.optional(row(columns))
        when "minimum", "maximum", "sum", "average" then calculation(name, Value.present(columns.first.to_a))
        end
      end

      private

      def row(columns) = columns.one? ? columns.first : Value.tuple(columns)

      def column(model, name)
        name = name.to_s.delete_prefix("#{model.table_name}.")
        model.columns_hash.key?(name) ? @columns.value(model, name) : Value::UNKNOWN
      end

      # A relation that is known to be empty sums to the Integer 0, and the average of Floats is a decimal before Rails
      # 7. The least of an enum is its number, or its name, by the version of Rails.
      def calculation(name, value)
        case [name, value]
        in ["sum", [:integer | :float | :decimal]] then Value.union(value, Value::INTEGER)
        in ["average", [:integer | :decimal]] then Value.optional([:decimal])
        in ["average", [:float]] then Value.optional(%i[float decimal])
        in ["minimum" | "maximum", [Symbol]] then Value.optional(value)
        else Value::UNKNOWN
        end
      end
    end
  end
end
