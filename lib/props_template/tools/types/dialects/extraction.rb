# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # The part of a Dialect that follows `extract!`.
    # @api private
    module Extraction
      private

      # A comment's record gives the types of some attributes, and the names of those in a splat.
      def extract(object, attributes, call)
        asserted = Value.pairs(call.asserted).to_h.transform_keys(&:to_s)
        pairs = attributes.map { |attribute| attribute_and_key(attribute) }
        names = pairs.compact.map(&:first)
        pairs.each do |name, key|
          next extract_unnamed(object, asserted.except(*names), call) unless name

          value = asserted.fetch(name) { @scene.calls.extracted(object, name, names) }
          set_value(key, value, call.place)
        end
      end

      def extract_unnamed(object, asserted, call)
        return extract_listed(object, call) unless Value.pairs(call.asserted)

        optional = call.asserted.first.optional.map(&:to_s)
        asserted.each do |name, value|
          before = @flow.state
          set_value(name, value, call.place)
          @flow.state = @flow.state.join(before) if optional.include?(name)
        end
      end

      # Whatever names a splat brings, a key of one of those names holds that attribute.
      def extract_listed(object, call)
        before = @flow.state
        set_value(nil, Value::UNKNOWN, call.place)
        @flow.state = @flow.state.join(before) if call.listed.empty? # The splat may be empty.
        add_fields(listed_fields(object, call)) if closed?(before.content)
      end

      def listed_fields(object, call)
        fields = call.listed.to_h do |name|
          place = call.place
          [style.key(name), Shape::Field.new(listed_shape(object, name, call), false, [place], false)]
        end
        fields.except(nil)
      end

      # Whether no other call may have brought a key of one of those names.
      def closed?(content) = (Shape.expanded(content) - [Shape::BLANK]).all? { |it| it.is_a?(Shape::Map) && !it.rest }

      def add_fields(fields)
        change { |map| map.is_a?(Shape::Map) ? map.with(fields: fields.merge(map.fields).freeze) : map }
      end

      def listed_shape(object, name, call)
        shape(@scene.calls.extracted(object, name).presence || Value::UNKNOWN, call)
      end

      def attribute_and_key(attribute) = Value.text(attribute)&.then { |name| [name, name] }
    end
  end
end
