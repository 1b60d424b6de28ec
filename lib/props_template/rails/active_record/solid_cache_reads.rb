# frozen_string_literal: true

module Props
  # Solid Cache reads a batch by a statement with a placeholder for each key. PostgreSQL and SQLite would keep a
  # prepared statement for each size of batch, and those would push the application's own out of the pool.
  # @api private
  module SolidCacheReads
    class << self
      # Runs the block, which reads from +store+, so that it prepares no statement.
      def unprepared(store, &)
        solid?(store) ? without_preparing(pools, &) : yield
      end

      private

      def solid?(store) = defined?(::SolidCache::Store) && store.is_a?(::SolidCache::Store)

      def pools
        record = ::SolidCache::Record
        record.each_shard.map { record.connection_pool }
      end

      def without_preparing(pools, &read)
        return yield if pools.empty?

        pools.first.with_connection do |connection|
          connection.unprepared_statement { without_preparing(pools.drop(1), &read) }
        end
      end
    end
  end
end
