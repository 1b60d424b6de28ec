# frozen_string_literal: true

require_relative "../../rails/active_record/harmless_sql"
require_relative "../../stock/checks"
require_relative "../../stock/original_methods"
require_relative "../../stock/stock"
require_relative "../ahead/statement"
require_relative "pipeline"

module Props
  module Loading
    # One call of `select_all` on PostgreSQL, and the way to send others like it as Rails would send them.
    # @api private
    class Query
      include Checks

      EVENT = "sql.active_record"

      # A longer text is no key, and is not worth comparing.
      MAX_TEXT = 500

      # A write to this table ends no batch.
      CACHE_TABLE = "solid_cache_entries"

      NOT_PLAIN = ["it may be no plain read, as it locks, calls a rare SQL function or has a rare kind of quote",
                   "Ask once for all rows."].freeze
      OLD_DRIVER = ["the pg gem has no pipeline mode", "Use pg 1.3 or later, built with libpq 14 or later."].freeze
      TRANSFORMED = ["`ActiveRecord.query_transformers` may change it", "Ask once for all rows."].freeze

      def self.possible_on?(adapter) = adapter.match?(/\Apostg/i)

      # Takes a connection and the arguments of its `select_all`. nil for a query that is left alone.
      def self.of(connection, arel, name, binds, options)
        new(connection, arel, name, binds, options) if possible_on?(connection.adapter_name) && !options[:async]
      end

      # What `select_all` is to get. Once there is a statement, +arel+ is its SQL, so that it is not written twice.
      attr_reader :arel, :name, :binds, :options

      def initialize(connection, arel, name, binds, options)
        @connection = connection
        @arel = arel
        @name = name
        @binds = binds
        @options = options
        @statement = @session = nil
      end

      # nil if a value is out of range or has no type. Rails has its own answer to that.
      def statement
        @statement ||= write_statement
      rescue RangeError, TypeError
        nil
      end

      # Where the application holds no connection, Rails takes any from the pool for each query.
      def session
        @session ||= @connection.pool.try(:active_connection?).equal?(@connection) ? @connection.pool : @connection
      end

      def key(statement = self.statement) = [session, statement.sql, statement.binds]

      # Whether Rails is explaining it, or an error has ended its transaction, so that it must fail too.
      def needs_database?
        ::ActiveRecord::ExplainRegistry.collect? || driver.nil? || driver.finished? || Pipeline.aborted?(driver)
      end

      def loads_records? = @name.to_s.end_with?(" Load")

      # The text that the database would get for +value+, which came from it. nil for one that is not to be guessed.
      def text_of(value)
        return unless Kernel === value # `Time ===` would call a method of any object.

        case value
        when Integer, Float, true, false then value.to_s.freeze
        when String then -value if sendable?(value)
        when Time, Date, BigDecimal then @connection.type_cast(value).to_s.freeze
        end
      end

      def expect_sendable
        refuse if @name == HarmlessSql::OWN_NAME || @statement.sql.include?(CACHE_TABLE) || needs_database?
        refuse(*NOT_PLAIN) unless HarmlessSql.plain_read?(@statement.sql, @name)
        refuse(*OLD_DRIVER) unless Pipeline.possible?(driver)
        refuse(*TRANSFORMED) unless transformers.all? { _1.equal?(::ActiveRecord::QueryLogs) }
        type = Stock.owner_of(@connection)
        shared(type, :queries_ahead) { expect_stock(type, *OriginalMethods::SELECTING) }
      end

      # Tells the log and all subscribers of one round trip, by the first of its +statements+. The block gives its rows.
      def instrument(statements)
        first = statements.first
        payload = { sql: transformed(first.sql), name: "#{@name || "SQL"} Ahead (#{statements.size} statements)",
                    binds: attributes(first.binds), type_casted_binds: first.binds, statement_count: statements.size,
                    connection: @connection, async: false,
                    transaction: @connection.current_transaction.try(:user_transaction).presence }
        ActiveSupport::Notifications.instrument(EVENT, payload) { payload[:row_count] = yield }
      end

      # The Pipeline::Replies for +statements+, of which each may take +time_limit+ seconds.
      def send_together(statements, time_limit)
        forms = statements.map(&:sql).uniq.index_with { |sql| transformed(sql).then { [_1, prepared_name(_1)] } }
        requests = statements.map { |statement| Pipeline::Request.new(*forms[statement.sql], statement.binds) }
        @connection.lock.synchronize { run(requests, time_limit) }
      rescue PG::Error => e
        raise @connection.__send__(:translate_exception_class, e, @statement.sql, @binds)
      end

      private

      def write_statement
        arel = @connection.__send__(:arel_from_relation, @arel)
        given = [arel, @binds, @options[:preparable], *@options[:allow_retry]]
        sql, binds, preparable, allow_retry = @connection.__send__(:to_sql_and_binds, *given)
        statement = Statement.new(sql, @connection.__send__(:type_casted_binds, binds.to_a))
        @arel = sql
        @binds = binds
        @options = { **@options, preparable:, **{ allow_retry: }.compact }
        statement
      end

      # `raw_connection` would turn Rails' lazy transactions off.
      def driver = internal(:@raw_connection) || internal(:@connection)

      def internal(name) = @connection.instance_variable_get(name)

      # A warning belongs to the row that asks, so no answer is kept after one.
      def run(requests, time_limit)
        replies = Pipeline.new(driver, time_limit).run(requests)
        warnings = internal(:@notice_receiver_sql_warnings)
        return replies if warnings.blank?

        warnings.clear
        Pipeline::Replies.new([], [], false)
      ensure
        # Inside a transaction, Rails must not connect anew. It throws the connection away when its rollback fails.
        @connection.disconnect! if Pipeline.lost?(driver) && !@connection.transaction_open?
      end

      def sendable?(text) = text.bytesize <= MAX_TEXT && Statement.text?(text) && !text.include?("\0")

      def transformers = ::ActiveRecord.try(:query_transformers).to_a

      def transformed(sql)
        transformers.reduce(sql) { |text, logs| logs.call(*[text, @connection].first(logs.method(:call).arity.abs)) }
      end

      def prepared_name(sql)
        return unless @connection.prepared_statements && @options[:preparable]

        names = internal(:@statements)
        key = @connection.__send__(:sql_key, sql)
        names[key] if names.key?(key)
      end

      # The log hides a value by the name and the type of its attribute.
      def attributes(values)
        @binds.to_a.zip(@statement.binds, values).map do |bind, own_value, value|
          next bind if value == own_value
          next value unless ActiveModel::Attribute === bind

          ActiveModel::Attribute.with_cast_value(bind.name, value, ActiveModel::Type.default_value)
        end
      end
    end
  end
end
