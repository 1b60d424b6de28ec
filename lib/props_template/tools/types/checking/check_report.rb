# frozen_string_literal: true

require_relative "../../../log"

module Props
  module Types
    # The summary of a test suite's checks of types.
    # @api private
    class CheckReport
      # A Mismatch in a document of +view+, in a form that can pass between processes. All elements of an array have
      # one type, so the path leaves their indexes out.
      def self.note(mismatch, view)
        place = "#{Log.short_path(mismatch.place.file.path)}:#{mismatch.place.line}"
        path = mismatch.path.map { |step| step.is_a?(Integer) ? "[]" : ".#{step}" }.join.delete_prefix(".")
        types = "expected #{mismatch.expected}, got #{mismatch.found}"
        { mismatch: "#{view}, at #{path.presence || "the root"} (#{place}): #{types}" }
      end

      def initialize(notes)
        @views, @mismatches, @errors = %i[checked mismatch error].map { |kind| notes.filter_map { _1[kind] }.uniq.sort }
      end

      def failed? = @mismatches.any? || @errors.any?

      def outcome = [lines, failed?]

      def lines
        ["", "props_template_rs checked the types of #{@views.size} #{"view".pluralize(@views.size)}: " \
             "#{@mismatches.size} #{"mismatch".pluralize(@mismatches.size)}.",
         *section("Mismatches", @mismatches), *section("Errors", @errors)]
      end

      private

      def section(title, lines) = lines.empty? ? [] : ["#{title}:", *lines.map { |line| "  #{line}" }]
    end
  end
end
