# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # The part of Walker that reads literals.
    # @api private
    module Literals
      KEYWORDS = { "true" => true, "false" => false, "nil" => nil }.freeze

      # JavaScript cannot tell larger Integers apart.
      EXACT_INTEGERS = (-2**53..2**53)

      private

      def literal(node)
        case node.kind
        when :string then Value.literal(node.text)
        when :symbol then Value.literal(node.text.to_sym)
        when :integer then integer(Integer(node.text))
        when :float then Value::FLOAT
        when :keyword then KEYWORDS.key?(node.text) ? Value.literal(KEYWORDS[node.text]) : Value::UNKNOWN
        when :constant then @scene.calls.constant(node.text)
        else compound(node)
        end
      end

      def integer(number) = EXACT_INTEGERS.cover?(number) ? Value.literal(number) : Value::INTEGER

      def compound(node)
        case node.kind
        when :array then array(spread(node.children))
        when :hash then node.children.reduce(Value.dict({})) { |dict, part| with_part(dict, part) }
        when :interpolation then node.children.each { |part| operand(part) }.then { Value::STRING }
        else node.children.each { |part| operand(part) }.then { Value::UNKNOWN }
        end
      end

      # The values of a list of arguments or elements.
      def spread(nodes)
        nodes.flat_map do |node|
          next [operand(node)] unless node.kind == :splat

          value = operand(node.children.first)
          Value.only(value, Value::List)&.elements || [Value.writes?(value) ? Value::WRITER : Value::SPLAT]
        end
      end

      def array(elements)
        return Value::WRITER if elements.any? { |element| Value.writes?(element) }

        elements.include?(Value::SPLAT) ? Value.list(Value::UNKNOWN) : Value.tuple(elements)
      end

      # Adds a pair or a `**splat` to a Hash. A key that is not known may replace any before it.
      def with_part(value, part)
        key, entry = part.children.map { |child| operand(child) }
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
