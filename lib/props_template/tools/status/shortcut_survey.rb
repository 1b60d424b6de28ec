# frozen_string_literal: true

require_relative "../../config"
require_relative "../../loading/read_ahead"
require_relative "../../props/document"
require_relative "../../rails/action_dispatch/routing"
require_relative "../../rails/action_view/renderer_hooks"
require_relative "../../shortcuts/routes"
require_relative "../../shortcuts/shortcuts"
require_relative "../../stock/stock"

module Props
  # Tries each shortcut on the whole application, with no request, to list where it is off.
  # @api private
  class ShortcutSurvey
    FRAMEWORK_MODELS = /\A(Active(Record|Storage)|Action(Mailbox|Text)|Solid(Cable|Cache|Queue))::|\AHABTM_/

    SHOWN_SUBJECTS = 4

    def initialize(view)
      @view = view
      @problems = []
    end

    # Each names what is affected, the cause and the remedy.
    def lines
      return ["Every shortcut, because shortcuts is false. Remove that setting."] unless Props.config.shortcuts

      reasons = (application_reasons + models.flat_map { |model| model_reasons(model) }).uniq
      grouped = reasons.group_by { |reason| [reason.cause, reason.remedy] }
      grouped.map { |(cause, remedy), all| "#{subjects(all)}, because #{cause}. #{remedy}" } + hook_lines + @problems
    end

    private

    def shortcuts = Shortcuts.new(Document.new(nil, @view), @view)

    def subjects(reasons)
      names = reasons.map(&:subject)
      more = names.size - SHOWN_SUBJECTS
      (more.positive? ? [*names.first(SHOWN_SUBJECTS), "#{more} more"] : names).to_sentence
    end

    def application_reasons
      tried = shortcuts
      tried.translations.of_view(:t)
      read_ahead = ReadAhead.new(nil, tried).tap { |it| it.batches?(::Rails.cache) }
      route_helpers.each { |name| tried.routes.helper(name) } if tried.routes.check_router
      tried.reasons + read_ahead.reasons
    end

    def route_helpers
      ::Rails.application.try(:reload_routes_unless_loaded)
      Routing.helper_names(@view).grep_v(/\Arails_/).map(&:to_sym) + Routes::POLYMORPHIC
    end

    def models
      return [] unless defined?(::ActiveRecord)

      named = ::ActiveRecord::Base.descendants.select(&:name)
      named.reject { |model| model.abstract_class? || model.name.match?(FRAMEWORK_MODELS) }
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

    def hook_lines
      RendererHooks.overrides.map do |method|
        "Rendering partials directly, because #{Stock.describe(method)} is not Rails' own. Remove that hook."
      end
    end
  end
end
