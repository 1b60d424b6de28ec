# frozen_string_literal: true

require "rack/utils"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "path_templates"

module Props
  module Types
    # What one route takes and answers, as far as its action spells it out or the tests have seen.
    # @api private
    class Operation
      # Rails takes these from the route.
      NOT_QUERY = %w[action controller format].freeze

      # The parameters that another verb reads may as well be in its body.
      WITHOUT_BODY = %w[GET HEAD].freeze

      # Rack has renamed two, and the document must not depend on its version.
      DESCRIPTIONS = Rack::Utils::HTTP_STATUS_CODES.merge(413 => "Content Too Large", 422 => "Unprocessable Content")

      # Rails takes a list or a Hash for any parameter of a query.
      IN_PATH = { "in" => "path", "required" => true, "schema" => { "type" => "string" } }.freeze
      IN_QUERY = { "in" => "query", "schema" => {} }.freeze
      FORMAT = { "name" => "format", "in" => "query", "required" => true,
                 "schema" => { "type" => "string", "const" => "json" } }.freeze

      attr_reader :route

      def initialize(catalog, route)
        @catalog = catalog
        @route = route
        @controller = catalog.renderers.controller(route)
        @seen = catalog.learned.actions.fetch("#{route.controller}##{route.action}", {})
      end

      # Whether the action itself renders a props or Jbuilder view.
      def json? = !@controller.nil? && sent(summary.own).any? { |response| files(response).any? }

      # Whether the controller or the path is in +namespace+.
      def within?(namespace)
        start = %r{\A/?#{Regexp.escape(namespace.delete_prefix("/").chomp("/"))}(?![^/(])}
        start.match?(route.controller) || start.match?(route.path)
      end

      # +schemas+ is a ComponentSchema. The +others+ answer the requests that this route's constraints pass on.
      def to_h(template, schemas, others)
        about = sent(summary.own).flat_map { |it| files(it) }.filter_map { |file| @catalog.about(file) }.first
        shapes = [self, *others].map(&:shapes).reduce { |one, other| one.merge(other) { |_, *both| both.flatten } }
        { "tags" => [route.controller], "description" => about, "parameters" => parameters(template).presence,
          "responses" => responses(shapes, schemas) }.compact
      end

      # The Shapes of the bodies that come with each status. A handler of `rescue_from` counts if a test has seen its
      # status.
      def shapes
        seen = @seen["statuses"].to_a
        rescued = @catalog.renderers.rescued(route).select { |it| seen.include?(it.status) }
        by_status = sent(summary.responses + rescued).group_by(&:status)
        seen.index_with([]).merge(by_status.transform_values { |found| found.filter_map { |it| shape(it) } })
      end

      private

      def summary = @catalog.renderers.summary(route)

      def files(response) = @catalog.renderers.files(@controller, route.action, response)

      # A view that has no JSON file is the answer to a request for another format.
      def sent(responses)
        responses.reject { |it| it.status == :none || (it.body == :view && it.name != :any && files(it).empty?) }
      end

      def parameters(template)
        in_path = PathTemplates.parameters(template)
        read = WITHOUT_BODY.include?(route.verb) ? summary.parameters : []
        in_query = (read | @seen["query"].to_a).sort - in_path - route.path.scan(/[:*](\w+)/).flatten - NOT_QUERY
        [*in_path.map { |name| { "name" => name, **IN_PATH } }, *in_query.map { |name| { "name" => name, **IN_QUERY } },
         *([FORMAT] if PathTemplates.way(route) == :query)]
      end

      def responses(shapes, schemas)
        shapes.sort_by { |status, _| status || 600 }.to_h do |status, found|
          content = ({ "application/json" => { "schema" => schemas.schema(Shape.union(*found)) } } if found.any?)
          description = DESCRIPTIONS.fetch(status, "Any other status")
          [status&.to_s || "default", { "description" => description, "content" => content }.compact]
        end
      end

      # A layout that is chosen at render time is not followed.
      def shape(response)
        return unless response.body in :view | :json

        file = files(response).first
        return Shape::UNKNOWN unless file && !file.layout? && [nil, Value.literal(false)].include?(response.layout)

        own, page = @catalog.view(file.name)
        file.partial? ? own.shape : Shape::Reference.new((page unless response.layout) || own)
      end
    end
  end
end
