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

      attr_reader :route

      def initialize(catalog, route)
        @catalog = catalog
        @route = route
        @controller = catalog.renderers.controller(route)
        @seen = catalog.learned.actions.fetch("#{route.controller}##{route.action}", {})
      end

      # Whether the action itself renders a props or Jbuilder view.
      def json? = !@controller.nil? && sent(summary.own).any? { |response| files(response).any? }

      def templates = PathTemplates.of(route, is_json: @controller < ActionController::API)

      # Whether the controller or the path is in +namespace+.
      def within?(namespace)
        start = %r{\A/?#{Regexp.escape(namespace.delete_prefix("/").chomp("/"))}(?![\w-])}
        start.match?(route.controller) || start.match?(route.path)
      end

      # +schemas+ is a ComponentSchema.
      def to_h(template, schemas)
        about = sent(summary.own).flat_map { |response| files(response) }.filter_map { |file| @catalog.about(file) }
        { "tags" => [route.controller], "description" => about.first, "parameters" => parameters(template).presence,
          "responses" => responses(schemas) }.compact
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
        in_path.map { |name| { "name" => name, **IN_PATH } } + in_query.map { |name| { "name" => name, **IN_QUERY } }
      end

      def responses(schemas)
        by_status = @seen["statuses"].to_a.index_with([]).merge(sent(summary.responses).group_by(&:status))
        by_status.sort_by { |status, _| status || 600 }.to_h do |status, found|
          description = DESCRIPTIONS.fetch(status, "Any other status")
          [status&.to_s || "default", { "description" => description, **content(found, schemas) }]
        end
      end

      def content(responses, schemas)
        shapes = responses.filter_map { |response| shape(response) }
        return {} if shapes.empty?

        { "content" => { "application/json" => { "schema" => schemas.schema(Shape.union(*shapes)) } } }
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
