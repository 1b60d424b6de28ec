# frozen_string_literal: true

module Props
  # State that lives in a database session, and so cannot be carried to a view that runs later.
  class ConnectionState
    CHANGE = %r{\A\s*(?:/\*.*?\*/\s*)?(?:SET|RESET|USE|DISCARD)\b|\bset_config\s*\(}im

    POSTGRESQL_STATE = <<~SQL
      SELECT setting, reset_val, (current_user = session_user)::int FROM pg_settings WHERE name = 'search_path'
    SQL

    # A connection that a streamed view has waited on counts here the statements that have changed its session.
    COUNT = :@_props_session_changes

    class << self
      # Gives the count so far.
      def watch(connection)
        @subscription ||= ActiveSupport::Notifications.subscribe("sql.active_record") do |*, event|
          count = event[:connection].instance_variable_get(COUNT)
          event[:connection].instance_variable_set(COUNT, count + 1) if count && event[:sql].b.match?(CHANGE)
        end
        connection.instance_variable_get(COUNT) || connection.instance_variable_set(COUNT, 0)
      end
    end

    def initialize
      @connections = pools.filter_map(&:active_connection?)
      @passing = @connections.any? { |connection| connection.transaction_open? || switched?(connection) }
      @counts = @connections.map { |connection| ConnectionState.watch(connection) }
    end

    # Whether the action is inside something that a callback will end, such as a transaction or a tenant's schema.
    def passing? = @passing

    def expect_unchanged
      return if @counts == @connections.map { |connection| ConnectionState.watch(connection) }

      raise StateError, "A setting of the database session was changed, by SET, RESET or USE, between this action " \
                        "and its streamed view, so the view might read other rows. Make the setting inside a " \
                        "transaction, or render without `stream: true`."
    end

    private

    def pools
      return [] if !defined?(::ActiveRecord::Base) || ::ActiveRecord.autoload?(:Base)

      handler = ::ActiveRecord::Base.connection_handler
      return handler.connection_pool_list(:all) if ::ActiveRecord.version >= Gem::Version.new("7.1")

      [handler, *legacy_handlers].uniq.flat_map(&:all_connection_pools)
    end

    def legacy_handlers
      legacy = [::ActiveRecord, ::ActiveRecord::Base].any? { |it| it.try(:legacy_connection_handling) }
      legacy ? ::ActiveRecord::Base.connection_handlers.values : []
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
