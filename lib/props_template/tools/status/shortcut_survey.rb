# frozen_string_literal: true

require_relative "../../caching/read_ahead"
require_relative "../../config"
require_relative "../../props/document"
require_relative "../../rails/action_dispatch/routing"
require_relative "../../rails/action_view/renderer_hooks"
require_relative "../../shortcuts/routes"
require_relative "../../shortcuts/shortcuts"
require_relative "../../stock/stock"
require_relative "../../tested_rails"
require_relative "application_models"

module Props
  # Tries each shortcut on the whole application, with no request, to list where it is off.
  # @api private
  class ShortcutSurvey
    # A shortcut that is off. +uses+ is how often the views name it, and +kind+ is a key of WEIGHTS.
    Loss = Struct.new(:subject, :cause, :kind, :uses) do
      def cost = WEIGHTS.fetch(kind) * uses
    end

    # Only for the order. A read from a cache store is a round trip, and an attribute costs least.
    WEIGHTS = { cache: 100, call: 10, attribute: 1 }.freeze

    CACHE_CALLS = /\Acache(_if)?!\z/
    PARTIAL_CALLS = /\Apartial!?\z/
    ROUTE_HELPERS = /_(path|url)\z|\Aurl_for\z/

    SHOWN_SUBJECTS = 4

    # +words+ are the ViewWords of the application's views.
    def initialize(view, words)
      @view = view
      @words = words
      @problems = []
    end

    # Each names what is affected and the cause. What is likely to cost most comes first.
    def lines
      return ["Every shortcut, because shortcuts is false."] unless Props.config.shortcuts
      return ["Every shortcut, because this Rails has not been tested."] unless TestedRails.trusted?

      losses = hook_losses + application_losses + ApplicationModels.all.flat_map { |model| model_losses(model) }
      groups = losses.uniq.group_by(&:cause).values
      dearest_first(groups) { |group| group.sum(&:cost) }.map { |group| line(group) } + @problems
    end

    private

    def document = @document ||= Document.new(nil, @view)

    def shortcuts = Shortcuts.new(document, @view)

    def dearest_first(items) = items.sort_by.with_index { |item, index| [-yield(item), index] }

    def line(losses)
      names = dearest_first(losses, &:cost).map(&:subject)
      more = names.size - SHOWN_SUBJECTS
      subjects = (more.positive? ? [*names.first(SHOWN_SUBJECTS), "#{more} more"] : names).to_sentence
      "#{subjects}, because #{losses.first.cause}.#{" No view names this." if losses.sum(&:uses).zero?}"
    end

    def loss(reason, kind)
      return Loss.new(reason.subject, reason.cause, :cache, @words.count(CACHE_CALLS)) if reason.word == "cache!"

      # A reason for all route helpers at once has a phrase in place of a word.
      word = reason.word.include?(" ") ? ROUTE_HELPERS : reason.word
      Loss.new(reason.subject, reason.cause, kind, @words.count(word))
    end

    def application_losses = application_reasons.map { |reason| loss(reason, :call) }

    def model_losses(model)
      model_reasons(model).map { |reason| loss(reason, model.reflect_on_association(reason.word) ? :call : :attribute) }
    end

    def hook_losses
      RendererHooks.overrides.map do |method|
        Loss.new("Rendering partials directly", "#{Stock.describe(method)} is not Rails' own", :call,
                 @words.count(PARTIAL_CALLS))
      end
    end

    def application_reasons
      tried = shortcuts
      tried.translations.of_view(:t)
      read_ahead = ReadAhead.new(document, tried).tap { |it| it.batches?(::Rails.cache) }
      route_helpers.each { |name| tried.routes.helper(name) } if tried.routes.check_router
      tried.reasons + read_ahead.reasons
    end

    def route_helpers
      ::Rails.application.try(:reload_routes_unless_loaded)
      Routing.helper_names(@view).grep_v(/\Arails_/).map(&:to_sym) + Routes::POLYMORPHIC
    end

    def model_reasons(model)
      return [] unless model.table_exists?

      tried = shortcuts
      model.define_attribute_methods
      model.column_names.each { |name| tried.records.column_plan(model, name.to_sym, false) }
      tried.records.stock_cache_key?(model)
      tried.associations.check(model)
      tried.reasons
    rescue ::ActiveRecord::ActiveRecordError => e
      @problems |= ["Some models could not be checked, because the database raised #{e.class}."]
      []
    end
  end
end
