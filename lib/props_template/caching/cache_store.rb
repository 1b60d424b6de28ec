# frozen_string_literal: true

require_relative "../rails/active_support/stores"

module Props
  # `Rails.cache`, where a store that fails is a store that misses.
  # @api private
  class CacheStore
    # What stores and their clients raise. Any other error, such as a request's time limit, goes on its way.
    FAILURES = %w[
      IOError SystemCallError SocketError TypeError EncodingError Zlib::Error OpenSSL::SSL::SSLError
      ActiveSupport::Cache::DeserializationError ActiveRecord::ActiveRecordError ConnectionPool::Error
      ConnectionPool::TimeoutError Dalli::DalliError Redis::BaseError RedisClient::Error
    ].freeze

    class << self
      # Runs the block so that documents on this fiber read their stores as usual, but write and delete nothing.
      def read_only
        before = Thread.current[:props_template_read_only]
        Thread.current[:props_template_read_only] = true
        yield
      ensure
        Thread.current[:props_template_read_only] = before
      end

      def read_only? = Thread.current[:props_template_read_only] || false
    end

    def initialize(controller, streaming:)
      @controller = controller
      @streaming = streaming
    end

    # An API controller has no setting of its own, so it follows the application's.
    def enabled?
      return false unless @controller

      owner = @controller.respond_to?(:perform_caching) ? @controller : ::ActionController::Base
      owner.perform_caching ? true : false
    end

    def read(key, options) = tolerate(:read) { ::Rails.cache.read(key, options) }

    def read_multi(keys, options) = tolerate(:read) { ::Rails.cache.read_multi(*keys, options) } || {}

    def write(key, entry, options) = tolerate(:write) { ::Rails.cache.write(key, entry, options) }

    def write_multi(entries, options)
      tolerate(:write) { ::Rails.cache.write_multi(entries, options) } unless entries.empty?
    end

    def delete_multi(keys, options)
      tolerate(:delete) { ::Rails.cache.delete_multi(keys, options) } unless keys.empty?
    end

    # While this stays equal, a key that was read means what it meant. A tenant may have a store or a namespace.
    def state = [::Rails.cache, Stores.deletions, Stores.namespace(::Rails.cache)]

    private

    def tolerate(operation, &)
      return if operation != :read && CacheStore.read_only?

      @streaming ? Stores.without_local_cache(::Rails.cache, &) : yield
    rescue StandardError => e
      raise unless own_failure?(e, operation)

      @controller.logger&.error("props_template_rs: cache #{operation} failed: #{e.class}: #{e.message}")
      nil
    end

    # An ArgumentError comes from Marshal on a read. On a write it is the view's mistake, such as a bad `expires_in`.
    def own_failure?(error, operation)
      return operation == :read if error.is_a?(ArgumentError)

      names = error.class.ancestors.filter_map(&:name)
      library = ::Rails.cache.class.name.to_s[/\A(?!ActiveSupport::)\w+::/]
      error.instance_of?(RuntimeError) || names.intersect?(FAILURES) || (library && names.first.start_with?(library))
    end
  end
end
