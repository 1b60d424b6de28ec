# frozen_string_literal: true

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
        asserted = Value.pairs(call.asserted).to_h.transform_keys(&:to_s)
        pairs = attributes.map { |attribute| @rules.attribute_and_key(attribute) }
        names = pairs.compact.map(&:first)
        pairs.each do |name, key|
          next unnamed(object, asserted.except(*names), call) unless name

          @writer.set_value(key, asserted.fetch(name) { @calls.extracted(object, name, names) }, call.place)
        end
      end

      private

      def unnamed(object, asserted, call)
        return listed(object, call) unless Value.pairs(call.asserted)

        optional = call.asserted.first.optional.map(&:to_s)
        asserted.each do |name, value|
          write = -> { @writer.set_value(name, value, call.place) }
          optional.include?(name) ? @writer.optionally(&write) : write.call
        end
      end

      # Whatever names a splat brings, a key of one of those names holds that attribute.
      def listed(object, call)
        was_closed = closed?(@writer.content)
        write = -> { @writer.set_value(nil, Value::UNKNOWN, call.place) }
        call.listed.empty? ? @writer.optionally(&write) : write.call
        @writer.change { |content| with_fields(content, listed_fields(object, call)) } if was_closed
      end

      # Whether no other call may have brought a key of one of those names.
      def closed?(content) = (Shape.expanded(content) - [Shape::BLANK]).all? { |it| it.is_a?(Shape::Map) && !it.rest }

      def listed_fields(object, call)
        fields = call.listed.to_h do |name|
          shape = @writer.shape(@calls.extracted(object, name).presence || Value::UNKNOWN, call.place)
          [@writer.style.key(name), Shape.field(shape, call.place, is_required: false)]
        end
        fields.except(nil)
      end

      def with_fields(content, fields)
        options = Shape.options(content).map do |option|
          option.is_a?(Shape::Map) ? option.with(fields: fields.merge(option.fields).freeze) : option
        end
        Shape.union(*options)
      end
    end
  end
end
