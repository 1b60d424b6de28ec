# frozen_string_literal: true

module Props
  # The SQL statements of the running request. Noting one costs little: they are read only if a view is streamed.
  # @api private
  class Statements
    # Past this much text, nothing is known about the request.
    MAX_BYTES = 1 << 20

    # The subscriber. Rails makes no event object for one of this form.
    module Listener
      def self.start(_name, _id, payload) = Statements.current&.add(payload[:sql], payload[:name])

      def self.finish(*) = nil
    end

    class << self
      # Starts a new list with each request that +executor+ runs.
      def watch(executor)
        subscribe
        executor.to_run { Statements.current = Statements.new }
      end

      # nil on a thread that has run no request. Between requests it grows on, which errs on the safe side.
      def current = state[:props_template_statements]

      def current=(statements)
        state[:props_template_statements] = statements
      end

      # How many statements the block sends.
      def count
        subscribe
        outer = current
        statements = self.current = outer || new
        before = statements.size
        yield
        statements.size - before
      ensure
        self.current = outer
      end

      private

      def subscribe = @subscribe ||= ActiveSupport::Notifications.subscribe("sql.active_record", Listener)

      # Rails keeps a request's connection in the same scope.
      def state
        defined?(ActiveSupport::IsolatedExecutionState) ? ActiveSupport::IsolatedExecutionState : Thread.current
      end
    end

    attr_reader :size

    def initialize
      @list = []
      @size = @bytes = 0
      @listener = nil
    end

    def add(sql, name)
      @size += 1
      @list << [sql, name] if (@bytes += sql.to_s.bytesize) <= MAX_BYTES
      @listener&.call(sql)
    end

    # Whether the block is true of the text and the name of every statement so far.
    def all?(&) = @bytes <= MAX_BYTES && @list.all?(&)

    # Calls the block with the text of each later statement.
    def from_now_on(&listener)
      @listener = listener
    end
  end
end
