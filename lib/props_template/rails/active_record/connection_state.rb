# frozen_string_literal: true

require_relative "../../errors"
require_relative "../../tested_rails"
require_relative "../active_support/request_state"
require_relative "harmless_sql"
require_relative "statements"

module Props
  # State that lives in a database session, and so cannot be carried to a view that runs later.
  # @api private
  class ConnectionState
    CHANGE = %r{\A\s*(?:/\*.*?\*/\s*)?(?:SET|RESET|USE|DISCARD)\b|\bset_config\s*\(}im

    POSTGRESQL_STATE = <<~SQL
      SELECT setting, reset_val, (current_user = session_user)::int FROM pg_settings WHERE name = 'search_path'
    SQL

    # Whether it is known that a view would see the same session later. That takes a request whose every statement
    # is harmless, and no connection that is borrowed for a block, in a transaction or switched to another schema.
    # The first request to ask finds that its statements were not noted.
    def lasting?
      return false unless TestedRails.trusted?

      Statements.watch
      Statements.current&.all? { |sql, name| HarmlessSql.match?(sql, name) } && !borrowing? &&
        pools.filter_map(&:active_connection?).all? { |connection| plain?(connection) }
    end

    # Notes any change from now on, for +expect_unchanged+.
    def watch
      @changed = false
      Statements.current.add_listener(->(sql, _name) { @changed ||= sql.b.match?(CHANGE) })
      self
    end

    def expect_unchanged
      return unless @changed

      raise StateError, "A setting of the database session was changed, by SET, RESET or USE, between this action " \
                        "and its streamed view, so the view might read other rows. Make the setting inside a " \
                        "transaction, or render without `stream: true`."
    end

    private

    def borrowing?
      RequestState.leases? || caller_locations.any? { |frame| frame.base_label == "with_connection" }
    end

    # Rails stops making transactions lazily once the driver's own connection has been handed out.
    def plain?(connection)
      is_untouched = !connection.transaction_open? && connection.transaction_manager.lazy_transactions_enabled?
      is_untouched && !switched?(connection)
    end

    def pools
      return [] if !defined?(::ActiveRecord::Base) || ::ActiveRecord.autoload?(:Base)

      handler = ::ActiveRecord::Base.connection_handler
      return handler.connection_pool_list(:all) if ::ActiveRecord.version >= Gem::Version.new("7.1")

      [handler, *legacy_handlers].uniq.flat_map(&:all_connection_pools)
    end

    def legacy_handlers
      settings = ::ActiveRecord::VERSION::MAJOR < 7 ? ::ActiveRecord::Base : ::ActiveRecord
      settings.legacy_connection_handling ? ::ActiveRecord::Base.connection_handlers.values : []
    end

    def switched?(connection)
      config = connection.pool.db_config.configuration_hash
      case connection.adapter_name
      when /postg/i then switched_postgresql?(connection, config)
      when /mysql|trilogy/i then connection.current_database != config[:database]
      end
    end

    def switched_postgresql?(connection, config)
      path, default, own_role = connection.uncached { connection.select_rows(POSTGRESQL_STATE, "SCHEMA").first }
      usual = config[:schema_search_path] || config[:schema_order] || default
      own_role.to_i.zero? || path.delete(%("' )) != usual.delete(%("' ))
    end
  end
end
