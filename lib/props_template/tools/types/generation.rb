# frozen_string_literal: true

require_relative "../../config"
require_relative "../../log"
require_relative "catalog"
require_relative "output/census"
require_relative "output/output"

module Props
  module Types
    # One run of `props_template:types`, or of its check.
    # @api private
    class Generation
      def initialize(folder = ::Rails.root.join(Props.config.types_path))
        catalog = Catalog.new
        @definitions = catalog.all
        @errors = catalog.errors.map(&:message)
        @warnings = catalog.warnings
        @folder = Log.short_path(folder.to_s)
        @output = Output.new(@definitions, folder)
      end

      # A message for each view that could not be read.
      attr_reader :errors, :warnings

      # Writes the files, and gives a line that counts what is unknown.
      def write
        @output.write
        count = @definitions.uniq { |definition| definition.file.name }.size
        "Wrote the types of #{count} #{count == 1 ? "view" : "views and partials"} to #{@folder}. #{census}."
      end

      # Says which files are stale, or gives nil.
      def staleness
        stale = @output.stale.map { |name| "  #{@folder}/#{name}" }
        ["These types are stale. Run bin/rails props_template:types.", *stale].join("\n") if stale.any?
      end

      def census = Census.new(@definitions)
    end
  end
end
