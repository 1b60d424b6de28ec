# frozen_string_literal: true

require_relative "../model/shape"
require_relative "rbs"

module Props
  module Types
    # Holds one parsed document against a Shape. It walks the Shape and not the JSON Schema, because only the Shape
    # knows the line that wrote each key.
    # @api private
    class Validation
      # +path+ lists the keys and indexes from the root. +expected+ and +found+ are in words.
      Mismatch = Struct.new(:path, :place, :expected, :found)

      # A value whose type is unknown. +key+ is nil for the whole document, and "*" for one that the view does not name.
      Sighting = Struct.new(:places, :key, :json)

      # With +is_whole+ false, any key may have been left out.
      def initialize(is_whole: true)
        @is_whole = is_whole
      end

      # Each Mismatch and Sighting in +json+.
      def findings(shape, json, place) = sightings(shape, [place], nil, json) + within(shape, json, place, [])

      private

      def sightings(shape, places, key, json)
        Shape.unknown?(shape) && places.any? ? [Sighting.new(places, key, json)] : []
      end

      def in_field(field, key, json, place, path)
        sightings(field.shape, field.places, key, json) + within(field.shape, json, field.places.first || place, path)
      end

      def within(shape, json, place, path)
        options = Shape.expanded(shape)
        return [] if options.include?(Shape::UNKNOWN)

        tries = options.select { |option| kind?(option, json) }.map { |option| inside(option, json, place, path) }
        tries.min_by { |found| found.count { |it| it.is_a?(Mismatch) } } ||
          [Mismatch.new(path, place, Rbs.type(shape), Rbs.type(seen(json, options)))]
      end

      # Text is quoted only beside the literals that it should have been, so that no user's data reaches a log.
      def seen(json, options)
        options.any?(Shape::Literal) && Shape::ATOMS.key?(json.class) ? Shape::Literal.new(json) : Shape.of(json)
      end

      def kind?(option, json)
        case option
        when Shape::Map then json.is_a?(Hash)
        when Shape::List then json.is_a?(Array)
        when Shape::Literal then option.value == json
        when Shape::Text then json.is_a?(String)
        when Shape::NUMBER then json.is_a?(Numeric)
        else !(json in Hash | Array) && Shape.of(json) == option
        end
      end

      def inside(option, json, place, path)
        case option
        in Shape::List[item] then json.flat_map.with_index { |it, index| within(item, it, place, [*path, index]) }
        in Shape::Map then members(option, json, place, path) + others(option, json, place, path)
        else []
        end
      end

      def members(map, json, place, path)
        map.fields.flat_map do |key, field|
          own = field.places.first || place
          next in_field(field, key, json[key], place, [*path, key]) if json.key?(key)

          field.is_required && @is_whole ? [Mismatch.new([*path, key], own, Rbs.type(field.shape), "no such key")] : []
        end
      end

      def others(map, json, place, path)
        extra = json.except(*map.fields.keys)
        return extra.map { |key, value| unexpected(value, place, [*path, key]) } unless map.rest

        extra.flat_map { |key, value| in_field(map.rest, "*", value, place, [*path, key]) }
      end

      def unexpected(json, place, path) = Mismatch.new(path, place, "no such key", Rbs.type(Shape.of(json)))
    end
  end
end
