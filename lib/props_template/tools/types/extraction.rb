# frozen_string_literal: true

require_relative "value"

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
          next extract_unnamed(asserted.except(*names), call) unless name

          value = asserted.fetch(name) { @scene.calls.extracted(object, name, names) }
          set_value(key, value, call.place.with(form: :attribute, name:))
        end
      end

      def extract_unnamed(asserted, call)
        return set_value(nil, Value::UNKNOWN, call.place.with(form: :keys)) unless Value.pairs(call.asserted)

        optional = call.asserted.first.optional.map(&:to_s)
        asserted.each do |name, value|
          before = @flow.state
          set_value(name, value, call.place.with(form: :attribute, name:))
          @flow.state = @flow.state.join(before) if optional.include?(name)
        end
      end

      def attribute_and_key(attribute) = Value.name(attribute)&.then { |name| [name, name] }
    end
  end
end
