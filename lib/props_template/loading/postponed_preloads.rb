# frozen_string_literal: true

require_relative "../rails/active_record/harmless_sql"
require_relative "hooks"
require_relative "../rails/active_record/statements"

module Props
  module Loading
    # The preloads that the running request has put off. They outlive its view, because later code may use the records.
    # @api private
    class PostponedPreloads
      # A loop may load a relation for each row. Past this many, the oldest gets its preloads.
      CAPACITY = 16

      class << self
        def end_with_requests = executor&.to_complete { PostponedPreloads.forget }

        def add(preload) = (Thread.current[Hooks::PRELOADS] ||= new).add(preload)

        # The preloads must not see the write. Rails has already emptied its query cache for it.
        def before_write
          return unless current&.any?

          current.keep_all
          ::ActiveRecord::Base.clear_query_caches_for_current_thread
        end

        # Outside a request whose statements are noted, nothing would say when the records are no longer safe to load.
        def view_ended = in_request? && Statements.current ? current&.watch_for_writes : current&.keep_all

        def forget_outside_requests = (forget unless in_request?)

        def forget
          current&.clear
          Thread.current[Hooks::PRELOADS] = nil
        end

        private

        def current = Thread.current[Hooks::PRELOADS]

        def in_request? = executor&.active?

        def executor = (::Rails.application&.executor if defined?(::Rails.application))
      end

      def initialize
        @preloads = []
        @is_watching = false
      end

      def any? = @preloads.any? { |preload| !preload.kept? }

      def add(preload)
        @preloads = [*@preloads.reject(&:kept?), preload]
        @preloads.shift.keep_all if @preloads.size > CAPACITY
        true
      end

      def keep_for(owner, name, &block) = @preloads.each { |preload| preload.keep_for(owner, name, &block) }

      def keep_all = @preloads.each(&:keep_all)

      def clear = @preloads = []

      # The rest of the request may write, or switch to another tenant's schema, before it reads the records.
      def watch_for_writes
        Statements.current.add_listener(method(:before_statement)) unless @is_watching
        @is_watching = true
      end

      private

      # A transaction that is being rolled back may take no more queries.
      def before_statement(sql, name)
        PostponedPreloads.before_write if any? && name != "TRANSACTION" && !HarmlessSql.plain_read?(sql, name)
      end
    end
  end
end
