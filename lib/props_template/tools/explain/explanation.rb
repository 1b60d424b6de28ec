# frozen_string_literal: true

require_relative "../../analysis/view_kind"
require_relative "../../analysis/view_source"
require_relative "../../config"
require_relative "../../loading/page"
require_relative "../../loading/recent_queries"
require_relative "../../log"
require_relative "../../rails/action_view/internals"
require_relative "../../rails/action_view/renderer_hooks"
require_relative "../../rails/active_record/query_origins"
require_relative "../../stock/stock"
require_relative "../../tested_rails"
require_relative "advice"
require_relative "includes"
require_relative "line_clock"
require_relative "loading_advice"

module Props
  # Logs where the time of one view went, and what to do about its dearest lines.
  # @api private
  class Explanation
    # The lines of the log after the first. Notes on the whole view come first, and the dearest lines fill the rest.
    SHOWN_LINES = 9
    PARTS = {
      queries: "queries", cache: "cache store", helpers: "helpers", readers: "readers", writing: "writing"
    }.freeze

    def self.current = Thread.current[:props_template_explanation]

    def initialize
      @origins = QueryOrigins.new
      @clock = LineClock.new(@origins)
      @templates = []
      @batch_reasons = []
      @preloaded_early = Loading::RecentQueries.current&.preloaded_models.to_a
    end

    # Runs the block, which renders +template+.
    def around(template, view)
      Thread.current[:props_template_explanation] = self
      output = @origins.trace do
        @clock.measure do
          watch(template, view)
          yield
        end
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

    # What a shortcut decides belongs to the line that is running.
    def note_served(word) = @clock.line&.served&.add(word.to_s)

    # Those of batches belong to their association, on whichever line it is read.
    def note_reasons(reasons, of_batches:)
      of_batches ? @batch_reasons.concat(reasons) : @clock.line&.reasons&.merge(reasons)
    end

    private

    def report(view)
      sources = @templates.to_h { |template| [template.identifier, ViewSource.of(template)] }
      includes = Includes.new(view, @origins.relations)
      lines = @clock.lines
      advice = lines.map { |line| Advice.new(line, sources.fetch(line.file), lines, includes, @batch_reasons) }
      notes = notes_on(view, includes)
      dearest = advice.select(&:worth_showing?).max_by(SHOWN_LINES - notes.size) { |it| it.line.total }
      [headline(advice), *(notes + dearest).map { |it| "  #{it}" }]
    end

    # A view on the jbuilder gem has no batch loading.
    def notes_on(view, includes)
      loading = LoadingAdvice.new(@clock.lines)
      is_caching = view.controller.try(:perform_caching) != false
      caches = Loading::Page.new.caches?(ViewKind.page(@templates), view.lookup_context)
      waiting = loading.about_waiting(@preloaded_early, is_caching) if caches
      batching = obstacle(view) ? [] : [loading.by_setting(caches), waiting]
      [whole_view_reason(view), *batching, loading.by_hand(includes)].compact
    end

    def obstacle(view) = (Jbuilder::Choice.obstacle(@templates.first, view) if ViewKind.jbuilder?(@templates.first))

    def headline(advice)
      times = advice.map(&:times).each_with_object(Hash.new(0.0)) { |own, all| own.each { |part, ms| all[part] += ms } }
      parts = PARTS.map { |part, title| "#{title} #{times[part].round(1)}" }
      name = Log.short_path(ViewKind.page(@templates).identifier)
      format("%<name>s took %<total>.1f ms: %<parts>s", name:, total: times.values.sum, parts: parts.join(", "))
    end

    def whole_view_reason(view)
      cause = obstacle(view)
      return "It ran on the jbuilder gem, because #{cause}." if cause
      return "Every shortcut is off, because shortcuts is false." unless Props.config.shortcuts
      return "Every shortcut is off, because this Rails has not been tested." unless TestedRails.trusted?

      hook = RendererHooks.overrides.first
      "Partials go through Rails' own renderer, because of #{Stock.describe(hook)}." if hook
    end
  end
end
