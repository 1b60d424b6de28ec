# frozen_string_literal: true

require_relative "../error"
require_relative "../model/shape"
require_relative "component_schema"
require_relative "hand_written"
require_relative "operation"
require_relative "path_templates"

module Props
  module Types
    # Writes OpenAPI 3.1 documents: a path for each route whose action has a JSON view, and a component for each type.
    # @api private
    class OpenApi
      VERBS = %w[get put post delete options head patch trace].freeze

      def initialize(catalog, definitions, names)
        @catalog = catalog
        @definitions = definitions
        @names = names
      end

      # With +only+, it has the routes of that namespace and no type that they do not use. +merge+ is a HandWritten's
      # path.
      def document(only: nil, merge: nil)
        schemas = ComponentSchema.new(@names)
        paths = paths(only ? operations_within(only) : operations, schemas)
        @definitions.each { |definition| schemas.schema(Shape::Reference.new(definition)) } unless only
        generated = { "openapi" => "3.1.0", "info" => { "title" => "Views", "version" => "1" }, "paths" => paths,
                      "components" => { "schemas" => described(schemas.referred).sort.to_h } }
        merge ? HandWritten.merge(generated, merge) : generated
      end

      private

      def operations
        @operations ||= @catalog.renderers.routes.select { |route| VERBS.include?(route.verb.downcase) }
                                .map { |route| Operation.new(@catalog, route) }.select(&:json?)
      end

      def operations_within(namespaces)
        Array(namespaces).flat_map do |namespace|
          operations.select { |operation| operation.within?(namespace.to_s) }.presence or
            raise Error, "openapi_documents names the namespace #{namespace}, in which no route has a JSON view."
        end.uniq
      end

      # As in Rails, the first route for a path and a verb is the one that answers.
      def paths(operations, schemas)
        spellings = {}
        ids = Hash.new(0)
        pairs = operations.flat_map { |operation| [operation].product(operation.templates) }
        found = pairs.each_with_object({}) do |(operation, template), paths|
          template = spellings[PathTemplates.identity(template)] ||= template
          verbs = paths[template] ||= {}
          verbs[operation.route.verb.downcase] ||= { "operationId" => id(operation.route, ids),
                                                     **operation.to_h(template, schemas) }
        end
        found.sort.to_h
      end

      # "api/posts#show" is apiPostsShow, and its second route is apiPostsShow2.
      def id(route, counts)
        first, *rest = "#{route.controller} #{route.action}".scan(/[[:alnum:]]+/)
        name = [first, *rest.map(&:upcase_first)].join
        "#{name}#{counts[name] if (counts[name] += 1) > 1}"
      end

      def described(schemas)
        @definitions.each do |definition|
          about = @catalog.about(definition.file)
          schemas[@names[definition]]&.merge!("description" => about) if about
        end
        schemas
      end
    end
  end
end
