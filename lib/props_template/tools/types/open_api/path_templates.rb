# frozen_string_literal: true

module Props
  module Types
    # Spells a route's path as OpenAPI does, in the form that asks for JSON.
    #
    #   "(/:locale)/posts/:id(.:format)"  # => ["/{locale}/posts/{id}.json", "/posts/{id}.json"]
    # @api private
    module PathTemplates
      FORMAT = /\(?\.:format\)?/
      OPTIONAL = /\(([^()]*)\)/

      class << self
        # None if the route takes no JSON. +is_json+ says that the controller gives JSON when no format is named.
        def of(route, is_json:)
          return [] unless takes_json?(route)

          usual = route.default_format || ("json" if is_json || route.path.include?(".json("))
          path = route.path.sub(FORMAT) { |format| usual == "json" && format.start_with?("(") ? "" : ".json" }
          forms(path).map { |form| form.gsub(/[:*](\w+)/, '{\1}').squeeze("/").sub(%r{\A(?!/)}, "/") }
                     .map { |form| form == "/" ? form : form.chomp("/") }.grep_v(%r{/\.json\z}).uniq
        end

        def parameters(template) = template.scan(/\{(\w+)\}/).flatten

        # OpenAPI takes two paths for one if they differ only in the names of their parameters.
        def identity(template) = template.gsub(/\{\w+\}/, "{}")

        private

        def takes_json?(route)
          return route.default_format.nil? || route.default_format == "json" unless route.path.match?(FORMAT)

          formats = Array(route.formats)
          formats.empty? || formats.any? { |it| it.is_a?(Regexp) ? it.match?("json") : it.to_s == "json" }
        end

        def forms(path)
          return [path] unless path.match?(OPTIONAL)

          [path.sub(OPTIONAL, '\1'), path.sub(OPTIONAL, "")].flat_map { |form| forms(form) }
        end
      end
    end
  end
end
