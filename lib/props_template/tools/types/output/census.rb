# frozen_string_literal: true

require_relative "../model/shape"

module Props
  module Types
    # Counts the values that views write, and those among them whose type is unknown.
    #
    # A value is one key at one place in a view, however many views render it. Objects count by their values, and the
    # unnamed keys of an open object count as one.
    # @api private
    class Census
      def initialize(definitions)
        @is_unknown = {}
        definitions.each do |definition|
          note(definition.place, nil, definition.shape)
        end
      end

      def total = @is_unknown.size

      # The Place and the key of each unknown value. The key is nil for the unnamed keys of an object.
      def unknown = @is_unknown.select { |_, is_unknown| is_unknown }.keys

      def to_s
        count = unknown.size
        share = total.zero? ? 100 : (total - count) * 100 / total
        "#{count} of #{total} #{"value".pluralize(total)} #{count == 1 ? "is" : "are"} unknown (#{share}% typed)"
      end

      private

      def note(place, key, shape)
        leaves = Shape.leaves(shape)
        @is_unknown[[place, key]] ||= leaves.include?(Shape::UNKNOWN) unless Shape.nested?(shape) || leaves.empty?
        leaves.grep(Shape::Map).each do |map|
          [*map.fields, [nil, map.rest]].each do |name, field|
            note(field.places.first || place, name, field.shape) if field
          end
        end
      end
    end
  end
end
