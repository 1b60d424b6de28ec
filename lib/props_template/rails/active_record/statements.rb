# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # The SQL statements of the running request. Batch loading hears of them while a view runs. For streams they are
  # kept, from the first stream on. Every request then pays for that, so it makes no object and needs no subscriber.
  # @api private
  class Statements
    # Past this much text, nothing is known about the request.
    MAX_BYTES = 1 << 20

    EVENT = "sql.active_record"
    HEARERS = :props_template_hearers
    NO_LISTENERS = [].freeze

    # Solid Cache's statements leave a session as it was, and an upsert holds a whole entry, so they are not kept.
    CACHE_NAME = "SolidCache::Entry "

    # Every adapter sends each statement through `log`, unless the query cache has its answer.
    module AdapterHook
      private

      def log(sql, name = "SQL", ...)
        Statements.note(sql, name)
        super
      end

      def cache_notification_info(sql, name, _binds)
        Statements.note(sql, name)
        super
      end
    end

    # For a Rails that is newer than the hook. Rails makes no event object for a subscriber of this form.
    module Subscriber
      def self.start(_name, _id, payload) = Statements.note(payload[:sql], payload[:name])

      def self.finish(*) = nil
    end

    @lock = Mutex.new

    class << self
      # Starts a new list with each later request. One that is running has none, so nothing is known about it.
      def watch
        return if @is_watching

        hook # It comes first, so that no list misses a statement.
        @lock.synchronize do
          executor&.to_run { Statements.current = Statements.new } unless @is_watching
          @is_watching = true
        end
      end

      def hook
        @lock.synchronize do
          install unless @is_hooked
          @is_hooked = true
        end
      end

      def note(sql, name)
        current&.add(sql, name)
        announce(sql, name)
      end

      def announce(sql, name) = state[HEARERS]&.each { |hearer| hearer.before_statement(sql, name) }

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

      # Runs the block, and gives +hearer+ the text and the name of each statement before it is sent. It needs +hook+.
      def reporting_to(hearer)
        state[HEARERS] = [*state[HEARERS], hearer]
        yield
      ensure
        state[HEARERS] = (state[HEARERS].to_a - [hearer]).presence
      end

      private

      def install
        ActiveSupport.on_load(:active_record) do
          if ::ActiveRecord.version < Gem::Version.new("8.2.0.a")
            ::ActiveRecord::ConnectionAdapters::AbstractAdapter.prepend(AdapterHook)
          else
            ActiveSupport::Notifications.subscribe(EVENT, Subscriber)
          end
        end
      end

      def executor = (::Rails.application&.executor if defined?(::Rails.application))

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
  end
end
