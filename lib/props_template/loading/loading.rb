# frozen_string_literal: true

require_relative "../analysis/render_wrappers"
require_relative "../config"
require_relative "../rails/active_record/statements"
require_relative "../shortcuts/shortcuts"
require_relative "../tested_rails"
require_relative "hooks"
require_relative "loader"
require_relative "recent_queries"

module Props
  # Batch loading. Turning `Props.config.batch_loading` on requires this file.
  #
  #   @posts = Post.preload(:tags)
  #   json.array!(@posts) { |post| json.cache!(post) { json.by post.author.name; json.tags post.tags, :name } }
  #
  # Say that posts 2 and 5 of 100 miss the cache. The page then sends:
  #
  #   SELECT * FROM posts                          -- The view caches, so the preload waits in WaitingPreloads.
  #   SELECT * FROM tags WHERE post_id IN (2, 5)   -- Post 2 misses. Rails' preloader runs for the misses.
  #   SELECT * FROM users WHERE id IN (7, 9)       -- Post 2 reads its author. The Batcher asks for its Group.
  #
  # Post 5 builds its author from the rows of that Batch. The tags of the other posts are dropped with the view.
  # Three rules keep each answer that of lazy loading:
  #
  # 1. A batch holds rows, and each owner builds its own records from them, if it would now ask the same question.
  # 2. A batch lasts until the connection runs anything but a plain read.
  # 3. A preload waits only where rows can be skipped, and only while the view runs. It runs before a row's cached
  #    block, when one of its associations is touched, or before a statement that ends a batch.
  # @api private
  module Loading
    class << self
      def install
        return if @is_installed || !TestedRails.trusted?

        @is_installed = true
        Statements.hook
        ActiveSupport.on_load(:active_record) { Hooks.install }
      end

      # Gives each outermost view a Loader.
      def around(render)
        loader = Thread.current[Hooks::LOADER]&.tap { _1.note_template(render.template) }
        return yield render.locals if loader || !wanted?

        install # `allow_untested_rails` may have been set after `batch_loading`.
        RecentQueries.noting { |queries| Loader.new(render.template, render.view, queries).run { yield render.locals } }
      end

      private

      def wanted? = Props.config.batch_loading && TestedRails.trusted? && !Shortcuts.suspended?
    end
  end
end

Props::RenderWrappers.add(Props::Loading, partials: false)
Props::Loading.install
