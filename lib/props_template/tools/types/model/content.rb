# frozen_string_literal: true

require_relative "shape"

module Props
  module Types
    # What each kind of write does to the shape of a node's content. A write that would raise leaves Shape::NEVER.
    # @api private
    module Content
      class << self
        # A computed +key+ is a Regexp that it matches, or nil if it may be any.
        def set(content, key, shape, place)
          return Shape::NEVER if shape == Shape::NEVER

          change_object(content) { |map| put(map, key, Shape.field(shape, place)) }
        end

        # Jbuilder merges a block into the earlier value of its key.
        def set_block(content, key, shape, place)
          change_object(content) do |map|
            earlier = key.is_a?(String) ? [map.fields[key] || map.rest] : [*map.fields.values, map.rest]
            merged = earlier.compact.map { |field| merge(field.shape, shape, place) }
            merged << shape unless key.is_a?(String) && replaces_block?(earlier.first)
            set(map, key, Shape.union(*merged), place)
          end
        end

        # Adds elements of the shape +item+.
        def append(content, item)
          lists = Shape.expanded(content).map do |option|
            next Shape::List.new(Shape::UNKNOWN) if option == Shape::UNKNOWN

            Shape::List.new(option.is_a?(Shape::List) ? Shape.union(option.item, item) : item)
          end
          Shape.union(*lists)
        end

        # After code that may have written anything, or nothing.
        def open(content, place) = Shape.join(content, merge(content, Shape::UNKNOWN, place))

        # Adds the keys or the elements of +shape+. Jbuilder merges +deeply+, and a props view repeats a key.
        def merge(content, shape, place, deeply: true)
          return shape if content == Shape::BLANK

          pairs = Shape.expanded(content).product(Shape.expanded(shape))
          Shape.join(*pairs.map { |earlier, later| merge_options(earlier, later, place, deeply) })
        end

        # The shape of a finished node, where one with nothing in it is `{}`.
        def closed(content)
          return content unless Shape.may_be?(content, Shape::BLANK)

          Shape.join(Shape.without(content, Shape::BLANK), Shape::EMPTY)
        end

        # Marks the keys that Jbuilder's `merge!` brings. That gem keeps a Symbol apart from its String.
        def as_merged(shape)
          options = Shape.options(shape).map do |it|
            it.is_a?(Shape::Map) ? it.with(fields: it.fields.transform_values { _1.with(is_merged: true) }) : it
          end
          Shape.union(*options)
        end

        private

        def replaces_block?(field) = field && (field.shape == Shape::UNKNOWN || (field.is_required && !field.is_merged))

        def change_object(content, &)
          maps = Shape.expanded(content).filter_map do |option|
            option.is_a?(Shape::Map) ? option : { Shape::BLANK => Shape::EMPTY, Shape::UNKNOWN => Shape::OPEN }[option]
          end
          Shape.join(*maps.map(&))
        end

        def put(map, key, field)
          return put_any(map, field) { |other| key.nil? || key.match?(other) } unless key.is_a?(String)

          earlier = map.fields[key]
          if earlier&.is_merged || !field.is_required
            is_required = field.is_required || earlier&.is_required || false
            field = Shape.join_fields(earlier || map.rest, field).with(is_required:)
          end
          map.with(fields: map.fields.merge(key => field).freeze)
        end

        # A computed key may replace each earlier one that the block accepts.
        def put_any(map, field)
          fields = map.fields.to_h do |key, earlier|
            [key, yield(key) ? Shape.join_fields(earlier, field).with(is_required: earlier.is_required) : earlier]
          end
          Shape::Map.new(fields.freeze, Shape.join_fields(map.rest, field).with(is_required: false))
        end

        def merge_options(earlier, later, place, deeply)
          return earlier if later == Shape::BLANK
          return later if earlier == Shape::BLANK || later == Shape::NULL || (earlier == Shape::UNKNOWN && open?(later))

          case later
          when Shape::UNKNOWN then merge_unknown(earlier, place)
          when Shape::List then append(earlier, later.item)
          when Shape::Map then change_object(earlier) { |map| merge_maps(map, later, place, deeply) }
          else Shape::NEVER
          end
        end

        def open?(option) = option.is_a?(Shape::Map) && option.rest&.shape == Shape::UNKNOWN

        def merge_unknown(earlier, place)
          return Shape::List.new(Shape::UNKNOWN) if earlier.is_a?(Shape::List)

          earlier.is_a?(Shape::Map) ? set(earlier, nil, Shape::UNKNOWN, place) : Shape::UNKNOWN
        end

        # The unnamed keys of +later+ are none of its named ones.
        def merge_maps(map, later, place, deeply)
          named = later.fields.reduce(map) do |merged, (key, field)|
            earlier = map.fields[key] || map.rest
            put(merged, key, deeply && earlier ? deep_field(earlier, field, place) : field)
          end
          return named unless later.rest

          put_any(named, deeply ? beside_any(map, later.rest) : later.rest) { |key| !later.fields.key?(key) }
        end

        # Objects under unknown keys may be merged into any earlier object.
        def beside_any(map, rest)
          objects?(rest.shape) && map != Shape::EMPTY ? rest.with(shape: Shape::UNKNOWN) : rest
        end

        # Two objects under one key are merged, unless only one of the keys is a Symbol.
        def deep_field(earlier, field, place)
          return field unless objects?(field.shape) && objects?(earlier.shape)

          field.with(shape: Shape.union(field.shape, merge(earlier.shape, as_merged(field.shape), place)))
        end

        def objects?(shape) = Shape.expanded(shape).any? { |it| it.is_a?(Shape::Map) || it == Shape::UNKNOWN }
      end
    end
  end
end
