# frozen_string_literal: true

require "json"
require_relative "../model/shape"

module Props
  module Types
    # Writes Shapes as TypeScript. It names no global type, so a view may have any name.
    # @api private
    class TypeScript
      ATOMS = { integer: "number" }.freeze

      # The Definitions that the types written so far refer to.
      attr_reader :referred

      def initialize(names)
        @names = names
        @referred = []
      end

      def type(shape) = alternatives(shape).join(" | ")

      private

      def alternatives(shape)
        options = Shape.options(shape).partition { |option| option != Shape::NULL }.flatten(1)
        keys = options.one? ? [] : Shape.expanded(shape).grep(Shape::Map).flat_map { |map| map.fields.keys }.uniq
        options.map { |option| option(option, keys) }.uniq.presence || ["never"]
      end

      def option(shape, keys)
        case shape
        in Shape::Atom[name] then ATOMS.fetch(name, name.to_s)
        in Shape::Text then "string"
        in Shape::Literal[value] then ::JSON.generate(value)
        in Shape::List[item] then array(alternatives(item))
        in Shape::Map then object(shape, keys)
        in Shape::Reference[definition] then @names[definition].tap { @referred |= [definition] }
        end
      end

      def array(items) = items.one? ? "#{items.first}[]" : "(#{items.join(" | ")})[]"

      # Code can read a key of a union only if each object has it, so each also lists those of the others as absent.
      def object(map, keys)
        lines = map.fields.map { |key, field| "#{property(key)}#{"?" unless field.is_required}: #{type(field.shape)};" }
        lines += map.rest ? [index(map)] : (keys - map.fields.keys).map { |key| "#{property(key)}?: undefined;" }
        lines.empty? ? "{ [key: string]: never }" : "{\n#{lines.join("\n").gsub(/^/, "  ")}\n}"
      end

      # TypeScript wants the type of any key to cover the named ones.
      def index(map)
        any = Shape.union(map.rest.shape, *map.fields.values.map(&:shape))
        may_lack = any != Shape::UNKNOWN && !map.fields.values.all?(&:is_required)
        "[key: string]: #{any != Shape::UNKNOWN && objects_among_fields?(map) ? "unknown" : type(any)}" \
          "#{" | undefined" if may_lack};"
      end

      def objects_among_fields?(map) = map.fields.values.any? { |field| Shape.nested?(field.shape) }

      def property(key) = key.match?(/\A[A-Za-z_$][\w$]*\z/) ? key : ::JSON.generate(key)
    end
  end
end
