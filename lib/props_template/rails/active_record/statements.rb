# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # The SQL statements of the running request, for streams and batch loading. Nothing is noted until one of those is
  # first used. From then on every request pays for it, so noting a statement makes no object and needs no subscriber.
  # @api private
  class Statements
    # Past this much text, nothing is known about the request.
    MAX_BYTES = 1 << 20

    EVENT = "sql.active_record"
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

    @lock = Mutex.new

    class << self
      # Starts a new list with each later request. One that is running has none, so nothing is known about it.
      def watch
        return if @is_watching

        @lock.synchronize do
          install unless @is_watching
          @is_watching = true
        end
      end

      # nil on a thread that has begun no request since +watch+. Between requests it grows on, which is safe.
      def current = state[:props_template_statements]

      def current=(statements)
        state[:props_template_statements] = statements
      end

      # How many statements the block sends. It needs no +watch+.
      def count(&)
        count = 0
        fiber = Fiber.current
        ActiveSupport::Notifications.subscribed(proc { count += 1 if Fiber.current.equal?(fiber) }, EVENT, &)
        count
      end

      # Runs the block, and calls +listener+ with the text and the name of each statement before it is sent.
      def reporting_to(listener)
        watch
        outer = current
        statements = self.current = outer || new
        statements.add_listener(listener)
        yield
      ensure
        statements&.remove_listener(listener)
        self.current = outer
      end

      private

      # The hook comes first, so that no list misses a statement.
      def install
        ActiveSupport.on_load(:active_record) do
          if ::ActiveRecord.version < Gem::Version.new("8.2.0.a")
            ::ActiveRecord::ConnectionAdapters::AbstractAdapter.prepend(AdapterHook)
          else
            ActiveSupport::Notifications.subscribe(EVENT, Subscriber)
          end
        end
        ::Rails.application&.executor&.to_run { Statements.current = Statements.new } if defined?(::Rails.application)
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
