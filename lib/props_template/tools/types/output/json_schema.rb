# frozen_string_literal: true

require_relative "../model/shape"
require_relative "names"

module Props
  module Types
    # Writes Shapes as JSON Schema 2020-12.
    # @api private
    class JsonSchema
      DRAFT = "https://json-schema.org/draft/2020-12/schema"

      class << self
        # A schema that holds every type that it refers to.
        def document(definition)
          emitter = new(Names.new, "#/$defs/")
          schema = { "$schema" => DRAFT, "title" => definition.file.name, **emitter.schema(definition.shape) }
          referred = emitter.referred
          referred.empty? ? schema : schema.merge("$defs" => referred)
        end
      end

      def initialize(names, prefix)
        @names = names
        @prefix = prefix
        @referred = []
      end

      def schema(shape)
        case shape
        in Shape::UNKNOWN then {}
        in Shape::Atom[name] then { "type" => name.to_s }
        in Shape::Text then schema(Shape::STRING)
        in Shape::Literal[value] then { "type" => Shape.of(value).name.to_s, "const" => value }
        in Shape::List[Shape::NEVER] then { "type" => "array", "maxItems" => 0 }
        in Shape::List[item] then { "type" => "array", "items" => schema(item) }
        in Shape::Map then object(shape)
        in Shape::Union[options] then union(options.map { |it| it.is_a?(Shape::Text) ? Shape::STRING : it }.uniq)
        in Shape::Reference[definition] then reference(definition)
        end
      end

      # The schema of each type referred to so far, by name. Writing one may add more.
      def referred = @referred.each_with_object({}) { |it, schemas| schemas[@names[it]] = schema(it.shape) }

      private

      def reference(definition)
        @referred << definition unless @referred.include?(definition)
        { "$ref" => "#{@prefix}#{@names[definition]}" }
      end

      def object(map)
        rest = map.rest && schema(map.rest.shape)
        { "type" => "object", "properties" => map.fields.transform_values { |field| schema(field.shape) },
          "required" => map.fields.select { |_, field| field.is_required }.keys,
          "additionalProperties" => rest ? rest.presence || true : false }
      end

      def union(options)
        return { "not" => {} } if options.empty?
        return { "type" => options.map { |atom| atom.name.to_s } } if options.all?(Shape::Atom)
        return { "enum" => options.map { |it| it.try(:value) } } if (options - [Shape::NULL]).all?(Shape::Literal)

        schemas = options.map { |option| schema(option) }.uniq
        schemas.one? ? schemas.first : { "anyOf" => schemas }
      end
    end
  end
end
