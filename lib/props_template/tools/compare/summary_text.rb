# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "../../log"
require_relative "speed"

module Props
  # What a Summary prints.
  # @api private
  class SummaryText
    # Each of +notes+ is the payload of one of Comparison's events, or has the file of a view under :rendered.
    def initialize(notes)
      @runs = notes.select { |note| note.key?(:identical) }
      @reasons = notes.select { |note| note.key?(:reason) }.to_h { |note| [note[:identifier], note[:reason]] }
      @rendered = notes.filter_map { |note| note[:rendered] }.uniq
    end

    def lines
      unseen = never_rendered
      ["", "props_template_rs compared #{by_view.size} #{"view".pluralize(by_view.size)}: " \
           "#{differences.size} differed, and #{unseen.size} never rendered.",
       *section("Compared", by_view.map { |file, runs| about_runs(file, runs) }), *section("Differed", differences),
       *section("Rendered, but not compared", not_compared), *section("Never rendered", unseen)]
    end

    private

    def by_view = @runs.group_by { |run| run[:identifier] }.sort

    def differences = by_view.filter_map { |_, runs| runs.filter_map { |run| run[:difference] }.first }

    def not_compared
      files = (@rendered | @reasons.keys) - @runs.flat_map { |run| run[:templates] }
      files.sort.map { |file| "#{Log.short_path(file)}#{", because #{@reasons[file]}" if @reasons[file]}" }
    end

    def never_rendered
      extensions = ViewKind.dialects.include?(:jbuilder) ? %w[props jbuilder] : %w[props]
      (ViewKind.files(extensions).keys - @rendered - @reasons.keys).map { |file| Log.short_path(file) }.sort
    end

    def about_runs(file, runs)
      speed = Speed.new(runs.map { |run| run[:reference_time] / run[:native_time] })
      theirs, ours = %i[reference_queries native_queries].map { |side| runs.sum { |run| run[side] } }
      queries = "; #{theirs} #{"query".pluralize(theirs)} in all, now #{ours}" if (theirs + ours).positive?
      "#{Log.short_path(file)}: #{runs.size} compared, #{speed}#{queries}"
    end

    def section(title, lines) = lines.empty? ? [] : ["#{title}:", *lines.map { |line| "  #{line}" }]
  end
end
