# frozen_string_literal: true

require_relative "../model/shape"

module Props
  module Types
    # The kinds of JSON that one value has been seen to be, with no trace of the value or of its keys.
    #
    #   Seen.of({ "Ada" => [1, nil] })  # => [{ "object" => [{ "array" => ["integer", "null"] }] }]
    #
    # This is also how the file of learned types spells them. The kinds are sorted, so the order of sightings is lost.
    # @api private
    module Seen
      SCALARS = %w[boolean integer null number string unknown].freeze
      CONTAINERS = %w[array object].freeze

      # What lies deeper is unknown.
      MAX_DEPTH = 5

      class << self
        def of(json, depth = MAX_DEPTH)
          return [Shape.of(json).name.to_s] unless json in Array | Hash
          return ["unknown"] if depth.zero?

          kind, parts = json.is_a?(Hash) ? ["object", json.values] : ["array", json]
          [{ kind => union(parts.map { |part| of(part, depth - 1) }) }]
        end

        def union(all)
          containers, scalars = all.flatten(1).uniq.partition { |kind| kind.is_a?(Hash) }
          inner = containers.group_by { |it| it.keys.first }.sort_by(&:first)
          scalars.sort + inner.map { |kind, found| { kind => union(found.map { |it| it[kind] }) } }
        end

        def valid?(kinds, depth = MAX_DEPTH)
          kinds.is_a?(Array) && depth >= 0 && kinds.all? do |kind|
            next SCALARS.include?(kind) unless kind.is_a?(Hash)

            kind.size == 1 && CONTAINERS.include?(kind.keys.first) && valid?(kind.values.first, depth - 1)
          end
        end

        # What the elements of an array among +kinds+ have been.
        def items(kinds) = kinds.grep(Hash).filter_map { |kind| kind["array"] }.first.to_a

        # Tests cannot show that a value is never nil, so it always may be. An element is taken as it was seen.
        def shape(kinds, place, may_be_nil: true)
          shapes = (kinds - ["null"]).map { |kind| one_shape(kind, place) }
          return Shape::UNKNOWN if shapes.all? { |shape| says_nothing?(shape) }

          Shape.union(*shapes, may_be_nil || kinds.include?("null") ? Shape::NULL : Shape::NEVER)
        end

        private

        def one_shape(kind, place)
          return Shape::Atom.new(kind.to_sym) unless kind.is_a?(Hash)
          return Shape::List.new(shape(kind["array"], place, may_be_nil: false)) if kind.key?("array")

          Shape::Map.new({}.freeze, Shape.field(shape(kind["object"], place), place, is_required: false))
        end

        # An empty Array or Hash may stand for "none" of anything.
        def says_nothing?(shape) = (shape.try(:item) || shape.try(:rest)&.shape) == Shape::UNKNOWN
      end
    end
  end
end
