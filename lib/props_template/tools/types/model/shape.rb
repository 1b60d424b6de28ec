# frozen_string_literal: true

require "set"

module Props
  module Types
    # The model of a JSON type. All that works out a type ends in these frozen values, and each output starts from them.
    # @api private
    module Shape
      # A Struct that is frozen from the start.
      module Frozen
        def initialize(*)
          super
          freeze
        end

        def with(**changes) = self.class.new(*to_h.merge(changes).values)
      end

      def self.define(...) = Struct.new(...).include(Frozen)

      # +name+ is :unknown, :blank, or JSON Schema's name for a scalar.
      Atom = define(:name)

      # One String, Integer or boolean.
      Literal = define(:value)

      # A String in one of JSON Schema's formats.
      Text = define(:format)

      List = define(:item)

      # An object. +fields+ has a Field for each key. +rest+ is the Field of any other key, or nil if there is none.
      Map = define(:fields, :rest)

      # +places+ says where a view writes the key. +is_merged+ says that Jbuilder's `merge!` did. Where one way
      # writes what is unknown, +hidden+ keeps what the others write, for when a test has shown the first.
      Field = define(:shape, :is_required, :places, :is_merged, :hidden)

      # Where a key is written. +file+ is a ViewFile, +code+ is the call's Label, and +about+ is the comment above it.
      Place = define(:file, :line, :code, :about)

      Union = define(:options)

      # The type of a view or a partial, by its Definition.
      Reference = define(:definition)

      UNKNOWN, STRING, INTEGER, NUMBER, BOOLEAN, NULL =
        %i[unknown string integer number boolean null].map { |name| Atom.new(name) }

      # A node in which nothing has been written yet. No finished type has it.
      BLANK = Atom.new(:blank)

      NEVER = Union.new([].freeze)
      EMPTY = Map.new({}.freeze, nil)
      OPEN = Map.new({}.freeze, Field.new(UNKNOWN, false, [].freeze, false, NEVER))

      TRUTHS = [Literal.new(true), Literal.new(false)].freeze
      ATOMS = { String => STRING, Integer => INTEGER, TrueClass => BOOLEAN, FalseClass => BOOLEAN }.freeze

      class << self
        def field(shape, place, is_required: true) = Field.new(shape, is_required, [place].compact, false, NEVER)

        def options(shape) = shape.is_a?(Union) ? shape.options : [shape]

        def may_be?(shape, option) = options(shape).include?(option)

        def without(shape, option) = union(*(options(shape) - [option]))

        # The options of +shape+, with those of each type that it refers to. One that is not worked out yet is unknown.
        def expanded(shape)
          options(shape).flat_map { |it| it.is_a?(Reference) ? expanded(it.definition.shape || UNKNOWN) : [it] }
        end

        # The options of +shape+, with those of an array's elements in place of the array.
        def leaves(shape) = options(shape).flat_map { |option| option.is_a?(List) ? leaves(option.item) : [option] }

        # Whether +shape+ is unknown, or an array of what is.
        def unknown?(shape, seen = [])
          (expanded(shape) - seen).any? { |it| it.is_a?(List) ? unknown?(it.item, [it, *seen]) : it == UNKNOWN }
        end

        # Whether +shape+ may hold an object.
        def nested?(shape) = leaves(shape).any? { |leaf| leaf in Map | Reference }

        def union(*shapes)
          return shapes.first if shapes.size == 1

          all = shapes.flat_map { |shape| options(shape) }.uniq
          all = all.include?(UNKNOWN) ? all & [UNKNOWN, BLANK] : without_covered(with_one_list(all))
          all.size == 1 ? all.first : Union.new(all.freeze)
        end

        # As `union`, but the objects become one, in which a key is optional unless each of them has it. Those that a
        # literal key tells apart stay apart:
        #
        #   { kind: "lent", due: 1 } and { kind: "free" }  stay two
        #   { id: 1, due: 1 } and { id: 1 }                become { id: 1, due?: 1 }
        def join(*shapes)
          all = shapes.flat_map { |shape| options(shape) }
          joined = variants(all.grep(Map)).map { |maps| maps.reduce { |one, other| join_maps(one, other) } }
          union(*all.flat_map { |option| option.is_a?(Map) ? joined : [option] })
        end

        def join_fields(one, other)
          return (one || other)&.with(is_required: false) unless one && other

          shape = union(one.shape, other.shape)
          known = unknown?(shape) ? [known_of(one), known_of(other)] : []
          Field.new(shape, one.is_required && other.is_required, one.places | other.places,
                    one.is_merged || other.is_merged, union(*known))
        end

        # The narrowest shape of a parsed JSON value, short of literals.
        def of(json)
          case json
          when Hash then Map.new(json.transform_values { |part| field(of(part), nil) }, nil)
          when Array then List.new(join(*json.map { |part| of(part) }))
          when nil then NULL
          else ATOMS.fetch(json.class, NUMBER)
          end
        end

        private

        def known_of(field) = unknown?(field.shape) ? field.hidden : field.shape

        # Only one key is heeded, or each further condition would double the objects.
        def variants(maps)
          key = maps.first.fields.each_key.find { |it| tells_apart?(maps, it) } if maps.size > 1
          key ? maps.group_by { |map| tags_in(map.fields[key]) }.values : [maps]
        end

        def tells_apart?(maps, key)
          tags = maps.map { |map| tags_in(map.fields[key]) }.uniq
          return false unless tags.all?

          tags.size > 1 && tags.sum(&:size) == tags.reduce(:|).size && maps.uniq { |map| beside(map, key) }.size > 1
        end

        # The literals that +field+ may be, or nil if it may be absent or anything else.
        def tags_in(field) = (options(field.shape).to_set if field&.is_required && options(field.shape).all?(Literal))

        def beside(map, key) = map.fields.except(key).transform_values { |field| [field.shape, field.is_required] }

        def join_maps(one, other)
          return one if one == other

          keys = one.fields.keys | other.fields.keys
          fields = keys.to_h { |key| [key, join_fields(one.fields[key] || one.rest, other.fields[key] || other.rest)] }
          Map.new(fields.freeze, join_fields(one.rest, other.rest))
        end

        def with_one_list(all)
          lists = all.grep(List)
          return all if lists.size < 2

          list = List.new(union(*lists.map(&:item)))
          all.map { |option| option.is_a?(List) ? list : option }.uniq
        end

        def without_covered(all)
          all |= [BOOLEAN] if (TRUTHS - all).empty?
          all |= [STRING] if all.grep(Text).size > 1
          all.reject do |option|
            wider = option.is_a?(Literal) ? ATOMS[option.value.class] : (STRING if option.is_a?(Text))
            all.include?(wider) || ([option, wider].include?(INTEGER) && all.include?(NUMBER))
          end
        end
      end
    end
  end
end
