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
        # None if the route takes no JSON.
        def of(route)
          return [] unless takes_json?(route)

          forms = forms(route.path.sub(FORMAT, way(route) == :suffix ? ".json" : "")).grep_v(%r{(\A|/)\.json\z})
          forms.map { |form| "/#{form.gsub(/[:*](\w+)/, '{\1}').split("/").compact_blank.join("/")}" }.uniq
        end

        # How a request asks for JSON: :suffix, :query for `?format=json`, or nil if it need not.
        def way(route)
          format = route.path[FORMAT]
          return :suffix if format && !format.start_with?("(")
          return if route.default_format == "json" || route.path.sub(FORMAT, "").end_with?(".json")

          format && !swallows_suffix?(route) ? :suffix : :query
        end

        def parameters(template) = template.scan(/\{(\w+)\}/).flatten

        # OpenAPI takes two paths for one if they differ only in the names of their parameters.
        def identity(template) = template.gsub(/\{\w+\}/, "{}")

        private

        def takes_json?(route)
          return [nil, "json"].include?(route.default_format) unless route.path.match?(FORMAT)

          formats = Array(route.requirements[:format])
          formats.empty? || formats.any? { |it| it.is_a?(Regexp) ? it.match?("json") : it.to_s == "json" }
        end

        # With `name: /.*/`, Rails reads "/users/ada.json" as the name "ada.json".
        def swallows_suffix?(route)
          pattern = route.requirements[route.path.sub(FORMAT, "")[/[:*](\w+)\)*\z/, 1]&.to_sym]
          pattern.is_a?(Regexp) && %w[a.json 1.json].any? { |path| path[/\A(#{pattern})(\.json)?\z/, 1] == path }
        end

        def forms(path)
          return [path] unless path.match?(OPTIONAL)

          [path.sub(OPTIONAL, '\1'), path.sub(OPTIONAL, "")].flat_map { |form| forms(form) }
        end
      end
    end
  end
end
