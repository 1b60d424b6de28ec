# frozen_string_literal: true

require_relative "../../log"
require_relative "catalog"
require_relative "output/json_schema"

module Props
  module Types
    # What `Props.schema` gives.
    # @api private
    module Schema
      def self.of(name, layout:)
        catalog = Catalog.new
        definitions = catalog.view(name.to_s.delete_prefix("/"))
        catalog.warnings.each { |message| Log.warn_once(message) }
        raise catalog.errors.first if catalog.errors.any?

        JsonSchema.document(layout ? definitions.last : definitions.first)
      end
    end
  end
end
