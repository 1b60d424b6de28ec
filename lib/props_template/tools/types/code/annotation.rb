# frozen_string_literal: true

require_relative "../error"
require_relative "../model/value"
require_relative "../values/scalar_methods"
require_relative "classes"

module Props
  module Types
    # Turns one of RBS's types into a Value.
    # @api private
    class Annotation
      # A type that says nothing about JSON.
      class Untyped < Error; end

      SCALARS = {
        "String" => :string, "Symbol" => :symbol, "Integer" => :integer, "Float" => :float,
        "BigDecimal" => :decimal, "Date" => :date, "Time" => :time,
        "ActiveSupport::TimeWithZone" => :time, "ActiveSupport::Duration" => :duration, "TrueClass" => :boolean,
        "FalseClass" => :boolean, "ActiveSupport::SafeBuffer" => :string, "Numeric" => %i[float decimal],
        "DateTime" => ScalarMethods::DATE_TIME
      }.freeze

      LISTS = { "Array" => :array, "Set" => :array, "Enumerable" => :array,
                "ActiveRecord::Relation" => :relation }.freeze

      KEYWORDS = { "bool" => Value::BOOLEAN, "nil" => Value::NOTHING, "untyped" => Value::UNKNOWN,
                   "top" => Value::UNKNOWN }.freeze

      # +signatures+ knows the named types and the classes. +nesting+ has the modules around the type.
      def initialize(signatures, nesting = [])
        @signatures = signatures
        @nesting = nesting
      end

      def value(type)
        case type.class.name.demodulize
        when "ClassInstance" then instance(type)
        when "Alias" then @signatures.named(type.name.to_s, @nesting)
        when "Optional" then Value.optional(value(type.type))
        when "Union" then Value.union(*values(type.types))
        when "Tuple" then Value.tuple(values(type.types))
        when "Record" then record(type)
        when "Literal" then literal(type)
        else keyword(type.to_s)
        end
      end

      private

      def values(types) = types.map { |type| value(type) }

      def literal(type) = type.literal.to_s.valid_encoding? ? Value.literal(type.literal) : keyword(type.to_s)

      def keyword(text) = KEYWORDS.fetch(text) { raise Untyped, "#{text} is not the type of a value in JSON" }

      def record(type)
        optional = type.try(:optional_fields).to_h
        [Value::Dict.new(type.fields.merge(optional).transform_values { |it| value(it) }, nil, optional.keys, false)]
      end

      def instance(written)
        path = written.name.to_s
        name = path.delete_prefix("::")
        arguments = values(written.args)
        return Array(SCALARS[name]) if SCALARS.key?(name)
        return Value.list(arguments.fetch(0, Value::UNKNOWN), LISTS[name]) if LISTS.key?(name)
        return Value.dict({}, arguments.fetch(1, Value::UNKNOWN)) if name == "Hash"

        type = Classes.find(path, @nesting) or raise Error, "there is no class named #{name}"
        @signatures.instance_of(type) or raise Untyped, "#{name} gives no types: its code is not the application's"
      end
    end
  end
end
