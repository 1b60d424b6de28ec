# frozen_string_literal: true

require "json"

module Props
  # Reads the JSON that a document wrote.
  # @api private
  module JsonText
    # A document may nest deeper than the json gem allows, and may repeat a key, which version 3 refuses by default.
    def self.parse(text, **options) = ::JSON.parse(text, max_nesting: false, allow_duplicate_key: true, **options)
  end
end
