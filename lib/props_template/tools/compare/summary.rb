# frozen_string_literal: true

require "set"
require_relative "../../analysis/render_wrappers"
require_relative "../suite_notes"
require_relative "comparison"
require_relative "summary_text"

module Props
  # Collects what the comparisons of a test suite find, and which views it renders.
  # @api private
  class Summary
    # Prints the summary when this process's tests have run, and makes the process fail if a view differed.
    def self.start
      notes = SuiteNotes.collect { |all| [SummaryText.new(all).lines, all.any? { |note| note[:difference] }] }
      RenderWrappers.add(new(notes))
      [Comparison::EVENT, Comparison::SKIP_EVENT].each do |event|
        ActiveSupport::Notifications.subscribe(event) { |*, payload| notes.add(payload) }
      end
      notes
    end

    def initialize(notes)
      @notes = notes
      @rendered = Set.new
    end

    # Notes each view that starts, whether or not it is compared.
    def around(render)
      file = render.template.identifier
      @notes.add({ rendered: file }) if @rendered.add?(file)
      yield render.locals
    end
  end
end
