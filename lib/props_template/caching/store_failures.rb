# frozen_string_literal: true

module Props
  # Tells the failure of a store from any other error, such as a request's time limit, which must go on its way.
  # @api private
  module StoreFailures
    # What stores and their clients raise.
    NAMES = %w[
      IOError SystemCallError SocketError TypeError EncodingError Zlib::Error OpenSSL::SSL::SSLError
      ActiveSupport::Cache::DeserializationError ActiveRecord::ActiveRecordError ConnectionPool::Error
      ConnectionPool::TimeoutError Dalli::DalliError Redis::BaseError RedisClient::Error
    ].freeze

    class << self
      # An ArgumentError comes from Marshal on a read. On a write it is the view's mistake, such as a bad `expires_in`.
      def include?(error, store, reading:)
        return reading if error.is_a?(ArgumentError)

        names = error.class.ancestors.filter_map(&:name)
        error.instance_of?(RuntimeError) || names.intersect?(NAMES) || from_library_of?(store, names.first)
      end

      private

      def from_library_of?(store, error_name)
        library = store.class.name.to_s[/\A(?!ActiveSupport::)\w+::/]
        !library.nil? && error_name.start_with?(library)
      end
    end
  end
end
