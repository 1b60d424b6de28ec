# frozen_string_literal: true

require "set"
require "tmpdir"
require_relative "../../../json_text"
require_relative "../../suite_notes"
require_relative "../catalog"
require_relative "../checking/check_report"
require_relative "../error"
require_relative "learned_file"

module Props
  module Types
    # One run of `props_template:types:learn`. The suite's processes leave notes in a folder, which this adds to the
    # file.
    # @api private
    class Learning
      # Names that folder to the suite.
      VARIABLE = "PROPS_TEMPLATE_LEARN_TYPES"

      NOTHING = "The suite rendered no JSON view, so nothing was learned. RSpec's controller specs need render_views."

      # What the suite found wrong with the types that are not learned.
      attr_reader :report

      def self.default_command
        ::Rails.root.join("spec/rails_helper.rb").exist? ? "bundle exec rspec" : "bin/rails test"
      end

      # Reads the file at once, so that a damaged one is named before the suite runs.
      def initialize
        @file = LearnedFile.read
      end

      # Runs +command+, writes the file, and gives whether the command passed.
      def run(command)
        Dir.mktmpdir("props_template") do |folder|
          variables = { VARIABLE => folder, "RAILS_ENV" => "test", "DISABLE_SPRING" => "1" }
          has_passed = system(variables, command, chdir: ::Rails.root.to_s)
          raise Error, "The command #{command} could not be run." if has_passed.nil?

          add(SuiteNotes.in(folder))
          has_passed
        end
      end

      def add(notes)
        raise Error, NOTHING if notes.none? { |note| note[:checked] }

        @report = CheckReport.new(notes)
        values = notes.filter_map { |note| note[:seen] }
        values.each { |view, slot, kinds| @file.add_value(view, slot, JsonText.parse(kinds)) }
        notes.filter_map { |note| note[:answered] }.each { |answer| @file.add_action(*answer) }
        @file.write
        forget_the_gone(values.map { |value| value.first(2) })
      end

      private

      # An entry goes when its code does. A view that cannot be read now may still need its own.
      def forget_the_gone(seen)
        catalog = Catalog.new.tap(&:all)
        return if catalog.errors.any?

        @file.keep(catalog.slots + seen, catalog.renderers.routes.to_set { "#{_1.controller}##{_1.action}" })
        @file.write
      end
    end
  end
end
