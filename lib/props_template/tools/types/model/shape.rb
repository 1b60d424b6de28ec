# frozen_string_literal: true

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

      List = define(:item)

      # An object. +fields+ has a Field for each key. +rest+ is the Field of any other key, or nil if there is none.
      Map = define(:fields, :rest)

      # +places+ says where a view writes the key. +is_merged+ says that Jbuilder's `merge!` did.
      Field = define(:shape, :is_required, :places, :is_merged)

      # Where a key is written.
      Place = define(:file, :line)

      Union = define(:options)

      # The type of a view or a partial, by its Definition.
      Reference = define(:definition)

      UNKNOWN, STRING, INTEGER, NUMBER, BOOLEAN, NULL =
        %i[unknown string integer number boolean null].map { |name| Atom.new(name) }

      # A node in which nothing has been written yet. No finished type has it.
      BLANK = Atom.new(:blank)

      NEVER = Union.new([].freeze)
      EMPTY = Map.new({}.freeze, nil)
      OPEN = Map.new({}.freeze, Field.new(UNKNOWN, false, [].freeze, false))

      TRUTHS = [Literal.new(true), Literal.new(false)].freeze
      ATOMS = { String => STRING, Integer => INTEGER, TrueClass => BOOLEAN, FalseClass => BOOLEAN }.freeze

      class << self
        def field(shape, place, is_required: true) = Field.new(shape, is_required, [place].compact, false)

        def options(shape) = shape.is_a?(Union) ? shape.options : [shape]

        def may_be?(shape, option) = options(shape).include?(option)

        def without(shape, option) = union(*(options(shape) - [option]))

        # The options of +shape+, with those of each type that it refers to. One that is not worked out yet is unknown.
        def expanded(shape)
          options(shape).flat_map { |it| it.is_a?(Reference) ? expanded(it.definition.shape || UNKNOWN) : [it] }
        end

        # The options of +shape+, with those of an array's elements in place of the array.
        def leaves(shape) = options(shape).flat_map { |option| option.is_a?(List) ? leaves(option.item) : [option] }

        # Whether +shape+ may hold an object.
        def nested?(shape) = leaves(shape).any? { |leaf| leaf in Map | Reference }

        def union(*shapes)
          return shapes.first if shapes.size == 1

          all = shapes.flat_map { |shape| options(shape) }.uniq
          all = all.include?(UNKNOWN) ? all & [UNKNOWN, BLANK] : without_covered(with_one_list(all))
          all.size == 1 ? all.first : Union.new(all.freeze)
        end

        # As `union`, but all objects become one, in which a key is optional unless each of them has it.
        def join(*shapes)
          all = shapes.flat_map { |shape| options(shape) }
          joined = all.grep(Map).reduce { |one, other| join_maps(one, other) }
          union(*all.map { |option| option.is_a?(Map) ? joined : option })
        end

        def join_fields(one, other)
          return (one || other)&.with(is_required: false) unless one && other

          Field.new(union(one.shape, other.shape), one.is_required && other.is_required, one.places | other.places,
                    one.is_merged || other.is_merged)
        end

        # The narrowest shape of a parsed JSON value, short of literals.
        def of(json)
          case json
          when Hash then Map.new(json.transform_values { |part| Field.new(of(part), true, [], false) }, nil)
          when Array then List.new(join(*json.map { |part| of(part) }))
          when nil then NULL
          else ATOMS.fetch(json.class, NUMBER)
          end
        end

        private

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
          all.reject do |option|
            wider = option.is_a?(Literal) ? ATOMS[option.value.class] : nil
            all.include?(wider) || ([option, wider].include?(INTEGER) && all.include?(NUMBER))
          end
        end
      end
    end
  end
end
