# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../config"
require_relative "hooks"
require_relative "../rails/active_record/statements"
require_relative "../shortcuts/shortcuts"
require_relative "../tested_rails"
require_relative "loader"
require_relative "postponed_preloads"

module Props
  # Gives each outermost view a Loader, for `Props.config.batch_loading`. Turning that on requires this file.
  # @api private
  module Loading
    class << self
      def install
        return if @is_installed || !TestedRails.trusted?

        @is_installed = true
        ActiveSupport.on_load(:active_record) do
          Hooks.install
          Statements.watch
          PostponedPreloads.end_with_requests
        end
      end

      def around(render)
        is_wanted = Props.config.batch_loading && TestedRails.trusted? && !Shortcuts.suspended?
        return yield render.locals if !is_wanted || Thread.current[Hooks::LOADER]

        install # `allow_untested_rails` may have been set after `batch_loading`.
        Loader.new(render.view).run { yield render.locals }
      end
    end
  end
end

Props::RenderWrappers.add(Props::Loading, partials: false)
Props::Loading.install
