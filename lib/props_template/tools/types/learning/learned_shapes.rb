# frozen_string_literal: true

require "set"
require_relative "../model/definition"
require_relative "../model/shape"
require_relative "learned_file"
require_relative "seen"

module Props
  module Types
    # Makes a copy of each Definition in which what the tests have seen stands for what is unknown.
    # @api private
    class LearnedShapes
      # The slots that have been asked for, whether or not anything was learned of them.
      attr_reader :slots

      def initialize(file)
        @file = file
        @copies = {}.compare_by_identity
        @slots = Set.new
      end

      def definition(original)
        @copies.fetch(original) do
          copy = @copies[original] = Definition.new(original.file, original.role)
          copy.shape = value(original.shape || Shape::UNKNOWN, [original.place], nil, Shape::NEVER)
          copy
        end
      end

      private

      def value(shape, places, key, hidden)
        return inside(shape) unless places.any? && Shape.unknown?(shape)

        slots << LearnedFile.slot(places, key)
        learned = filled(shape, @file.kinds(places, key), places.first)
        learned == inside(shape) ? learned : Shape.union(learned, inside(hidden))
      end

      def filled(shape, kinds, place, may_be_nil: true)
        return inside(shape) if kinds.empty? || !Shape.unknown?(shape)

        options = Shape.expanded(shape).map do |option|
          next Seen.shape(kinds, place.with(about: nil), may_be_nil:) if option == Shape::UNKNOWN
          next inside(option) unless option.is_a?(Shape::List)

          Shape::List.new(filled(option.item, Seen.items(kinds), place, may_be_nil: false))
        end
        Shape.union(*options)
      end

      def inside(shape)
        case shape
        in Shape::List[item] then Shape::List.new(inside(item))
        in Shape::Union[options] then Shape::Union.new(options.map { |option| inside(option) }.freeze)
        in Shape::Reference[original] then Shape::Reference.new(definition(original))
        in Shape::Map[fields, rest]
          Shape::Map.new(fields.to_h { |key, it| [key, field(it, key)] }.freeze, rest && field(rest, "*"))
        else shape
        end
      end

      def field(field, key) = field.with(shape: value(field.shape, field.places, key, field.hidden))
    end
  end
end
