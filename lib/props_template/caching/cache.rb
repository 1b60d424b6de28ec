# frozen_string_literal: true

require_relative "cache_keys"
require_relative "cache_option"

module Props
  # The store calls of one cached node or collection. A store that fails is a store that misses.
  class Cache
    class << self
      def split_option(option) = CacheOption.read(option)

      # An API controller has no setting of its own, so it follows the application's.
      def enabled?(document)
        controller = document.view("cache").controller or return false
        (controller.respond_to?(:perform_caching) ? controller : ::ActionController::Base).perform_caching
      end
    end

    def initialize(document, options, partial)
      @document = document
      @controller = document.view("cache").controller
      @options = options.except(:skip_digest, :force)
      @force = options[:force]
      @keys = CacheKeys.new(document, partial, skip_digest: options[:skip_digest])
    end

    def store_keys(keys) = @keys.expand(keys)

    # Fills the document's innermost node from the store, or from the block, whose output is then stored.
    # With +beside+, the node may have other keys before and after.
    def fetch(key, beside: false, &block)
      use = ->(entry) { beside ? @document.splice_members(entry) : @document.splice(entry) }
      fetch_entry(key, use) { @document.capture(&block) }
    end

    # Offers what is stored under +key+ to +use+. If that declines it, stores and returns the block's entry.
    def fetch_entry(key, use)
      store_key = store_keys([key]).fetch(key)
      return if !@force && use.call(read_fragment_cache(store_key))

      yield&.tap { |entry| write_fragment_cache(store_key, entry) }
    end

    # Takes what +store_keys+ gives, and puts each entry in place of its store key.
    def multi_fetch(store_keys)
      found = store_keys.empty? || @force ? {} : read_multi(store_keys.values)
      hits = {}.compare_by_identity # Not `transform_values`: on an identity Hash it leaks memory in Ruby 3.1.
      store_keys.each { |key, store_key| hits[key] = found[store_key] }
      hits
    end

    def write_multi(entries)
      tolerate(:write) { ::Rails.cache.write_multi(entries, @options) } unless entries.empty?
    end

    def read_fragment_cache(key)
      instrument(:read_fragment, key) { tolerate(:read) { ::Rails.cache.read(key, @options) } }
    end

    private

    def write_fragment_cache(key, entry)
      instrument(:write_fragment, key) { tolerate(:write) { ::Rails.cache.write(key, entry, @options) } }
    end

    def read_multi(store_keys)
      payload = { controller_name: @controller.try(:controller_name), action_name: @controller.try(:action_name) }
      ActiveSupport::Notifications.instrument("read_multi_fragments.action_view", payload) do
        payload[:read_caches] = tolerate(:read) { ::Rails.cache.read_multi(*store_keys, @options) } || {}
      end
    end

    def instrument(event, key, &)
      return yield unless @controller.respond_to?(:instrument_fragment_cache)

      @controller.instrument_fragment_cache(event, key, &)
    end

    # An ArgumentError on a write is the template's mistake, such as a bad `expires_in`.
    def tolerate(operation, &)
      @document.streaming? ? Internals.without_local_cache(::Rails.cache, &) : yield
    rescue StandardError => e
      raise if operation == :write && e.is_a?(ArgumentError)

      @controller.logger&.error("props_template_rs: cache #{operation} failed: #{e.class}: #{e.message}")
      nil
    end
  end
end
