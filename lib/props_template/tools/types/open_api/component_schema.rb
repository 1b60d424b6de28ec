# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../output/json_schema"

module Props
  module Types
    # Writes Shapes as OpenAPI 3.1 takes them: JSON Schema with formats and descriptions, in which an object may always
    # have more keys, so that a new one breaks no partner.
    # @api private
    class ComponentSchema < JsonSchema
      def initialize(names) = super(names, "#/components/schemas/")

      def schema(shape)
        text = Shape.without(shape, Shape::NULL)
        text.is_a?(Shape::Text) ? super.merge("format" => text.format) : super
      end

      # The schema of each type referred to so far, by name. The block describes a ViewFile, or gives nil.
      def components
        schemas = referred
        @referred.each do |definition|
          about = yield(definition.file)
          schemas[@names[definition]]["description"] = about if about
        end
        schemas.sort.to_h
      end

      private

      # Only an object that is all unnamed keys says what those hold.
      def object(map)
        found = super
        found["properties"].each do |key, property|
          about = map.fields[key].places.filter_map(&:about).first
          property["description"] = about if about
        end
        return found.except("additionalProperties") unless map.rest

        map.fields.empty? ? found : found.merge("additionalProperties" => true)
      end
    end
  end
end
