# frozen_string_literal: true

require_relative "../../config"
require_relative "../../log"
require_relative "catalog"
require_relative "open_api/open_api"
require_relative "output/census"
require_relative "output/names"
require_relative "output/output"
require_relative "output/type_script_files"

module Props
  module Types
    # One run of `props_template:types`, or of its check.
    # @api private
    class Generation
      # A message for each view that could not be read, and for each signature or model that was not used.
      attr_reader :errors, :warnings

      def initialize(folder = ::Rails.root.join(Props.config.types_path))
        @folder = File.expand_path(folder)
        catalog = Catalog.new
        @definitions = catalog.all
        @output = Output.new(files(catalog), @folder)
        @errors = catalog.errors.map(&:message)
        @warnings = catalog.warnings
      end

      # Writes the files, and gives a line that counts what is unknown.
      def write
        @output.write
        count = @definitions.reject { |it| it.role == :declared }.uniq { |it| it.file.name }.size
        views = count == 1 ? "view" : "views and partials"
        "Wrote the types of #{count} #{views} to #{Log.short_path(@folder)}. #{census}."
      end

      # Says which files are stale, or gives nil.
      def staleness
        stale = @output.stale.map { |path| "  #{Log.short_path(path)}" }
        ["These types are stale. Run bin/rails props_template:types.", *stale].join("\n") if stale.any?
      end

      def census = Census.new(@definitions)

      private

      def files(catalog)
        names = Names.new(@definitions)
        open_api = OpenApi.new(catalog, @definitions, names)
        own = Props.config.openapi_documents.transform_keys { |path| File.expand_path(path, ::Rails.root) }
        documents = { File.join(@folder, "openapi.json") => {}, **own }
        TypeScriptFiles.new(@definitions, names).to_h.transform_keys { |name| File.join(@folder, name) }
                       .merge(documents.transform_values { |options| Output.json(open_api.document(**options)) })
      end
    end
  end
end
