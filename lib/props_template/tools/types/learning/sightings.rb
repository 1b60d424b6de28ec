# frozen_string_literal: true

require "json"
require_relative "learned_file"
require_relative "seen"

module Props
  module Types
    # The notes that a suite leaves for a Learning. None holds a value.
    # @api private
    module Sightings
      # Anything else in a query, or a word with no `=`, is more likely to be data than the name of a parameter.
      PARAMETER = /\A(?!(.*\d){3})[A-Za-z_][\w-]{0,39}\z/

      class << self
        # What a layout does not know differs from view to view.
        def of_values(sightings)
          telling = sightings.reject { |it| it.json.nil? || it.places.all? { |place| place.file.layout? } }
          telling.group_by { |it| [it.places, it.key] }.map do |(places, key), found|
            { seen: [*LearnedFile.slot(places, key), ::JSON.generate(Seen.union(found.map { Seen.of(_1.json) }))] }
          end
        end

        # nil unless the action was asked for JSON or gave some, and ended with no error.
        def of_action(event)
          request, response, status = event.values_at(:request, :response, :status)
          return unless status && (event[:format] == :json || response&.media_type == "application/json")

          action = "#{event[:controller].to_s.delete_suffix("Controller").underscore}##{event[:action]}"
          { answered: [action, request.query_parameters.compact.keys.grep(PARAMETER).sort, status] }
        end
      end
    end
  end
end
