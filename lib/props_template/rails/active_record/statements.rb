# frozen_string_literal: true

module Props
  # The SQL statements of the running request. They are read only if a view is streamed, so noting one must cost
  # next to nothing: it makes no object, and needs no subscriber.
  # @api private
  class Statements
    # Past this much text, nothing is known about the request.
    MAX_BYTES = 1 << 20

    NO_LISTENERS = [].freeze

    # Solid Cache's statements leave a session as it was, and an upsert holds a whole entry, so they are not kept.
    CACHE_NAME = "SolidCache::Entry "

    # Every adapter sends each statement through `log`, unless the query cache has its answer.
    module AdapterHook
      private

      def log(sql, name = "SQL", ...)
        Statements.current&.add(sql, name)
        super
      end

      def cache_notification_info(sql, name, _binds)
        Statements.current&.add(sql, name)
        super
      end
    end

    # For a Rails that is newer than the hook. Rails makes no event object for a subscriber of this form.
    module Subscriber
      def self.start(_name, _id, payload) = Statements.current&.add(payload[:sql], payload[:name])

      def self.finish(*) = nil
    end

    class << self
      # Starts a new list with each request that +executor+ runs.
      def watch(executor)
        install
        executor.to_run { Statements.current = Statements.new }
      end

      # nil on a thread that has run no request. Between requests it grows on, which errs on the safe side.
      def current = state[:props_template_statements]

      def current=(statements)
        state[:props_template_statements] = statements
      end

      # How many statements the block sends.
      def count(&)
        count = 0
        reporting_to(proc { count += 1 }, &)
        count
      end

      # Runs the block, and calls +listener+ with the text and the name of each statement before it is sent.
      def reporting_to(listener)
        install
        outer = current
        statements = self.current = outer || new
        statements.add_listener(listener)
        yield
      ensure
        statements&.remove_listener(listener)
        self.current = outer
      end

      private

      def install
        return if @is_installed

        @is_installed = true
        ActiveSupport.on_load(:active_record) do
          if ::ActiveRecord.version < Gem::Version.new("8.2.0.a")
            ::ActiveRecord::ConnectionAdapters::AbstractAdapter.prepend(AdapterHook)
          else
            ActiveSupport::Notifications.subscribe("sql.active_record", Subscriber)
          end
        end
      end

      # Rails keeps a request's connection in the same scope.
      def state
        defined?(ActiveSupport::IsolatedExecutionState) ? ActiveSupport::IsolatedExecutionState : Thread.current
      end
    end

    def initialize
      @texts_and_names = []
      @bytes = 0
      @listeners = NO_LISTENERS
    end

    def add(sql, name)
      is_cache = name.is_a?(String) && name.start_with?(CACHE_NAME)
      @texts_and_names.push(sql, name) if !is_cache && (@bytes += sql.to_s.bytesize) <= MAX_BYTES
      @listeners.each { |listener| listener.call(sql, name) }
    end

    # Whether the block is true of the text and the name of every statement so far.
    def all?(&) = @bytes <= MAX_BYTES && @texts_and_names.each_slice(2).all?(&)

    # +listener+ is called with the text and the name of each later statement.
    def add_listener(listener) = @listeners += [listener]

    def remove_listener(listener) = @listeners -= [listener]
  end
end
