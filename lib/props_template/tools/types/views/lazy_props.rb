# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # Inertia's deferred and optional props, which a page may lack.
    # @api private
    module LazyProps
      KINDS = %i[defer optional].freeze

      class << self
        # The paths that the +keywords+ of `inertia_props` make lazy. One that is computed is nil.
        def paths(keywords)
          pairs = keywords ? Value.pairs(keywords) : {}
          pairs ? pairs.values_at(*KINDS).compact.flat_map { |value| paths_in(value) } : [nil]
        end

        # +shape+, in which the key at each of +paths+ may be absent. A nil path may be any key at the top.
        def loosen(shape, paths) = paths.reduce(shape) { |loose, path| at(loose, path&.split(".")) }

        # inertia-rails leaves out a deferred node, placeholder and all.
        def node?(options) = defined?(::InertiaRails) && options&.key?(:defer)

        private

        def paths_in(value)
          elements = Value.only(value, Value::List)&.elements
          return elements.flat_map { |element| paths_in(element) } if elements

          Value.pairs(value)&.keys&.map(&:to_s) || [Value.text(value)]
        end

        def at(shape, keys)
          Shape.union(*Shape.expanded(shape).map { |it| it.is_a?(Shape::Map) ? in_map(it, *keys) : it })
        end

        def in_map(map, key = nil, *inner)
          fields = map.fields.to_h do |name, field|
            [name, key.nil? || key == name ? loose_field(field, inner) : field]
          end
          map.with(fields: fields.freeze)
        end

        # inertia-rails also leaves out an object that has lost all its keys.
        def loose_field(field, inner)
          return field.with(is_required: false) if inner.empty?

          shape = at(field.shape, inner)
          may_be_empty = Shape.expanded(shape).grep(Shape::Map).any? { |map| map.fields.values.none?(&:is_required) }
          field.with(shape:, is_required: field.is_required && !may_be_empty)
        end
      end
    end
  end
end
