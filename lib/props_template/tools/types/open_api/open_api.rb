# frozen_string_literal: true

require_relative "../error"
require_relative "../model/shape"
require_relative "../output/names"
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

      # With +only+, it has the routes of that namespace and no type that they do not use. It then has its own names
      # too, so that a view outside it cannot change their numbers. +merge+ is the path of a hand-written part.
      def document(only: nil, merge: nil)
        names = only ? Names.new : @names
        schemas = ComponentSchema.new(names)
        paths = paths(only ? operations_within(only) : operations.select(&:json?), schemas)
        @definitions.each { |definition| schemas.schema(Shape::Reference.new(definition)) } unless only
        generated = { "openapi" => "3.1.0", "info" => { "title" => "Views", "version" => "1" }, "paths" => paths,
                      "components" => { "schemas" => schemas.components { |file| @catalog.about(file) } } }
        merge ? HandWritten.new(merge).over(generated) : generated
      end

      private

      def operations
        @operations ||= @catalog.renderers.routes.select { |route| VERBS.include?(route.verb.downcase) }
                                .map { |route| Operation.new(@catalog, route) }
      end

      def operations_within(namespaces)
        Array(namespaces).flat_map do |namespace|
          operations.select { |operation| operation.within?(namespace.to_s) && operation.json? }.presence or
            raise Error, "openapi_documents names the namespace #{namespace}, in which no route has a JSON view."
        end
      end

      def paths(wanted, schemas)
        spellings = {}
        ids = Hash.new(0)
        found = reachable.each_with_object({}) do |((identity, verb), pairs), paths|
          first, *others = pairs.map(&:first) & wanted
          next unless first

          template = spellings[identity] ||= pairs.assoc(first).last
          verbs = paths[template] ||= {}
          verbs[verb] = { "operationId" => id(first.route, ids), **first.to_h(template, schemas, others) }
        end
        found.sort.to_h
      end

      # The operations that each path and verb can reach, with their templates. As in Rails, the first route that has no
      # constraint hides the rest.
      def reachable
        pairs = operations.flat_map { |operation| [operation].product(PathTemplates.of(operation.route)) }
        groups = pairs.group_by { |it, template| [PathTemplates.identity(template), it.route.verb.downcase] }
        groups.transform_values { |found| found.slice_after { |operation, _| !operation.route.is_constrained }.first }
      end

      # "api/posts#show" is apiPostsShow, and its second route is apiPostsShow2.
      def id(route, counts)
        first, *rest = "#{route.controller} #{route.action}".scan(/[[:alnum:]]+/)
        name = [first, *rest.map(&:upcase_first)].join
        "#{name}#{counts[name] if (counts[name] += 1) > 1}"
      end
    end
  end
end
