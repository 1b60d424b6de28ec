# frozen_string_literal: true

require_relative "../model/value"
require_relative "../values/collection_methods"

module Props
  module Types
    # Gives the Value of a literal.
    # @api private
    class Literals
      KEYWORDS = { "true" => true, "false" => false, "nil" => nil }.freeze

      # JavaScript cannot tell larger Integers apart.
      EXACT_INTEGERS = (-2**53..2**53)

      def initialize(walker)
        @walker = walker
      end

      def value(node)
        case node.kind
        when :string then Value.literal(node.text)
        when :symbol then Value.literal(node.text.to_sym)
        when :integer then integer(Integer(node.text))
        when :float then Value::FLOAT
        when :keyword then node.text == "self" ? @walker.host.value : Value.literal(KEYWORDS.fetch(node.text))
        when :constant then @walker.host.constant(node.text)
        else compound(node)
        end
      end

      def array(elements)
        return Value::WRITER if elements.any? { |element| Value.writes?(element) }

        elements.include?(Value::SPLAT) ? Value.list(Value::UNKNOWN) : Value.tuple(elements)
      end

      private

      def integer(number) = EXACT_INTEGERS.cover?(number) ? Value.literal(number) : Value::INTEGER

      def compound(node)
        return spread_array(node) if node.kind == :array
        return node.children.reduce(Value.dict({})) { |dict, part| with_part(dict, part) } if node.kind == :hash

        node.children.each { |part| @walker.operand(part) }
        node.kind == :interpolation ? Value::STRING : Value::UNKNOWN
      end

      # `[*names]` has the items of a list.
      def spread_array(node)
        return array(@walker.spread(node.children)) unless node.children.map(&:kind) == [:splat]

        value = @walker.operand(node.children.first.children.first)
        Value.writes?(value) ? Value::WRITER : CollectionMethods.splatted(value)
      end

      # Adds a pair or a `**splat` to a Hash. A key that is not known may replace any before it.
      def with_part(value, part)
        key, entry = part.children.map { |child| @walker.operand(child) }
        return Value::WRITER if [value, key, entry.to_a].any? { |it| Value.writes?(it) }

        dict = value.first
        added = entry ? Value.only(key, Value::Literal)&.then { { _1.value => entry } } : known_pairs(key)
        return Value.dict(dict.pairs.merge(added), dict.rest) if added

        entry ||= Value::UNKNOWN
        Value.dict(dict.pairs.transform_values { |it| Value.union(it, entry) }, Value.union(dict.rest.to_a, entry))
      end

      def known_pairs(value) = (Value.pairs(value) if Value.only(value, Value::Dict)&.optional&.empty?)
    end
  end
end
