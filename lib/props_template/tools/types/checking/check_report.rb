# frozen_string_literal: true

require "json"
require_relative "../../../json_text"
require_relative "../../../log"
require_relative "../model/shape"
require_relative "rbs"
require_relative "validation"

module Props
  module Types
    # The summary of a test suite's checks of types.
    # @api private
    class CheckReport
      # What stands for any value of a class, so that a note holds no user's data and is made once.
      SAMPLES = { String => "", Integer => 0, Float => 0.5, TrueClass => true, FalseClass => true }.freeze

      class << self
        # A finding in a document of +view+, in a form that can pass between processes.
        def note(finding, view)
          place = "#{Log.short_path(finding.place.file)}:#{finding.place.line}"
          return { mismatch: mismatch(finding, view, place) } if finding.is_a?(Validation::Mismatch)

          { place:, form: finding.place.form, name: finding.place.name,
            seen: ::JSON.generate([sample(finding.json)]) }
        end

        private

        # All elements of an array have one type, so the path leaves their indexes out.
        def mismatch(finding, view, place)
          path = finding.path.map { |step| step.is_a?(Integer) ? "[]" : ".#{step}" }.join.delete_prefix(".")
          "#{view}, at #{path.presence || "the root"} (#{place}): expected #{finding.expected}, got #{finding.found}"
        end

        def sample(json)
          case json
          when Hash then json.transform_values { |part| sample(part) }
          when Array then json.map { |part| sample(part) }.uniq
          else SAMPLES[json.class]
          end
        end
      end

      def initialize(notes)
        @views, @mismatches, @errors = %i[checked mismatch error].map { |kind| notes.filter_map { _1[kind] }.uniq.sort }
        @sightings = notes.select { |note| note[:seen] }.group_by { |note| note[:place] }
      end

      def failed? = @mismatches.any? || @errors.any?

      def lines
        ["", "props_template_rs checked the types of #{@views.size} #{"view".pluralize(@views.size)}: " \
             "#{@mismatches.size} #{"mismatch".pluralize(@mismatches.size)}.",
         *section("Mismatches", @mismatches), *section("Errors", @errors), *section("Unknown values", suggestions)]
      end

      private

      def section(title, lines) = lines.empty? ? [] : ["#{title}:", *lines.map { |line| "  #{line}" }]

      def suggestions
        places = @sightings.keys.sort_by { |place| [place[/.*:/], place[/\d+\z/].to_i] }
        places.map { |place| "#{place} #{suggestion(@sightings[place])}" }
      end

      def suggestion(notes)
        commentable = notes.reject { |note| note[:form].to_s == "other" }
        return "was #{Rbs.type(seen(notes))}" if commentable.empty?

        named, whole = commentable.partition { |note| note[:name] }
        type = Rbs.type(named.empty? ? seen(whole) : record(named, whole))
        "was #{type}. To say so, end the line with  #: #{type}"
      end

      def seen(notes) = Shape.join(*notes.map { |note| Shape.of(JsonText.parse(note[:seen]).first) })

      # The attributes of one `extract!`, with those that its splat brought.
      def record(named, splats)
        by_name = named.group_by { |note| note[:name] }
        fields = by_name.transform_values { |notes| Shape::Field.new(seen(notes), true, [], false) }
        Shape::Map.new((seen(splats).try(:fields) || {}).merge(fields), nil)
      end
    end
  end
end
