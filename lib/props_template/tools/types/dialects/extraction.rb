# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # Follows `extract!`, and each other call that lists the attributes of an object.
    # @api private
    class Extraction
      # +rules+ is the class of the view's Dialect.
      def initialize(rules, writer, calls)
        @rules = rules
        @writer = writer
        @calls = calls
      end

      # A comment's record gives the types of some attributes, and the names of those in a splat.
      def call(object, attributes, call)
        call = call.with(place: call.place.with(about: nil)) unless describes?(call, attributes)
        asserted = Value.pairs(call.asserted).to_h.transform_keys(&:to_s)
        pairs = attributes.map { |attribute| @rules.attribute_and_key(attribute) }
        names = pairs.compact.map(&:first)
        pairs.each do |name, key|
          next unnamed(object, asserted.except(*names), call) unless name

          @writer.set_value(key, asserted.fetch(name) { @calls.extracted(object, name, names) }, call.place)
        end
      end

      private

      # The comment above a call is about an attribute only if the call writes no other key.
      def describes?(call, attributes) = (call.name in "extract!" | "call") && attributes.one? && call.listed.empty?

      def unnamed(object, asserted, call)
        return listed(object, call) unless Value.pairs(call.asserted)

        optional = call.asserted.first.optional.map(&:to_s)
        asserted.each do |name, value|
          write = -> { @writer.set_value(name, value, call.place) }
          optional.include?(name) ? @writer.optionally(&write) : write.call
        end
      end

      # Whatever names a splat brings, a key of one of those names holds that attribute. With no list, it may be empty.
      def listed(object, call)
        return @writer.optionally { @writer.set_value(nil, Value::UNKNOWN, call.place) } if call.listed.empty?

        map = Shape::Map.new(listed_fields(object, call), Shape.field(Shape::UNKNOWN, call.place, is_required: false))
        @writer.change { |content| Content.merge(content, map, call.place, deeply: false) }
      end

      def listed_fields(object, call)
        fields = call.listed.to_h do |name|
          shape = @writer.shape(@calls.extracted(object, name).presence || Value::UNKNOWN, call.place)
          [@writer.style.key(name), Shape.field(shape, call.place, is_required: false)]
        end
        fields.except(nil)
      end
    end
  end
end
