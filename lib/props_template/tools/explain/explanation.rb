# frozen_string_literal: true

require "set"
require_relative "../../analysis/view_kind"
require_relative "../../analysis/view_source"
require_relative "../../config"
require_relative "../../log"
require_relative "../../rails/action_view/internals"
require_relative "../../rails/action_view/renderer_hooks"
require_relative "../../stock/stock"
require_relative "advice"
require_relative "line_clock"

module Props
  # Logs where the time of one view went, and what to do about its dearest lines.
  # @api private
  class Explanation
    SHOWN_LINES = 8
    PARTS = {
      queries: "queries", cache: "cache store", helpers: "helpers", readers: "readers", writing: "writing"
    }.freeze

    def self.current = Thread.current[:props_template_explanation]

    def initialize
      @clock = LineClock.new
      @templates = []
      @served = Set.new
      @reasons = Set.new
    end

    # Runs the block, which renders +template+.
    def around(template, view)
      Thread.current[:props_template_explanation] = self
      output = @clock.measure do
        watch(template, view)
        yield
      end
      Log.info(report(view).join("\n"))
      output
    ensure
      Thread.current[:props_template_explanation] = nil
    end

    def watch(template, view)
      @templates |= [template]
      @clock.trace(template) { Internals.compiled_method(template, view) }
    rescue StandardError, SyntaxError
      nil # The render that follows raises it as Rails would.
    end

    def note_served(word) = @served << word.to_s

    def note_reasons(reasons) = @reasons.merge(reasons)

    private

    def report(view)
      sources = @templates.to_h { |template| [template.identifier, ViewSource.of(template)] }
      advice = @clock.lines.map { |line| Advice.new(line, sources.fetch(line.file), @served, @reasons) }
      dearest = advice.select(&:in_source?).max_by(SHOWN_LINES) { |it| it.line.total }
      [headline(advice), *whole_view_reason(view), *dearest.map { |it| "  #{it}" }]
    end

    def headline(advice)
      times = advice.map(&:times).each_with_object(Hash.new(0.0)) { |own, all| own.each { |part, ms| all[part] += ms } }
      parts = PARTS.map { |part, title| "#{title} #{times[part].round(1)}" }
      name = Log.short_path(ViewKind.page(@templates).identifier)
      format("%<name>s took %<total>.1f ms: %<parts>s", name:, total: times.values.sum, parts: parts.join(", "))
    end

    def whole_view_reason(view)
      cause = (Jbuilder::Choice.obstacle(@templates.first, view) if ViewKind.jbuilder?(@templates.first))
      return "  It ran on the jbuilder gem, because #{cause}. Remove that to run it natively." if cause
      return "  Every shortcut is off, because shortcuts is false." unless Props.config.shortcuts

      hook = RendererHooks.overrides.first
      "  Partials go through Rails' own renderer, because of #{Stock.describe(hook)}." if hook
    end
  end
end
