# frozen_string_literal: true

require_relative "../error"
require_relative "../rails/active_record/solid_cache_reads"
require_relative "../rails/active_support/stores"
require_relative "store_failures"
require_relative "unwritten_entries"

module Props
  # A cache store as one document uses it. A store that fails is a store that misses, and one that cannot take many
  # keys in one call is given them one by one.
  # @api private
  class CacheStore
    # The store lacks a method.
    class Unsupported < StandardError
      include Error
    end

    # `read_multi` takes its keys as arguments, and they must fit on a Fiber's stack.
    LARGEST_BATCH = 4000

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

    # The block gives the store. It is asked each time, because a view may change stores.
    def initialize(controller, streaming:, &source)
      @controller = controller
      @streaming = streaming
      @source = source
      @unwritten = (UnwrittenEntries.new if CacheStore.read_only?)
    end

    def target = @source.call

    def read(key, options) = @unwritten&.read(target, key, options) || tolerate(:read) { _1.read(key, options) }

    def read_multi(keys, options)
      keys.each_slice(LARGEST_BATCH).with_object({}) do |batch, found|
        found.update(read_batch(batch, options) || {})
      rescue Unsupported
        found.update(batch.index_with { |key| read(key, options) }.compact)
      end
    end

    # One call of the store's `read_multi`, which is answered by the store and not by the request's local cache.
    # It gives nil if that fails.
    def read_at_once(keys, options)
      Stores.without_local_cache(target) { read_batch(keys, options) }
    rescue Unsupported
      nil
    end

    def write(key, entry, options)
      return @unwritten.write(target, key, entry, options) if @unwritten

      tolerate(:write) { |store| store.write(key, entry, options) }
    end

    def write_multi(entries, options)
      return write_singly(entries, options) if @unwritten

      entries.each_slice(LARGEST_BATCH) { |batch| optionally(:write_multi) { _1.write_multi(batch.to_h, options) } }
    rescue Unsupported
      write_singly(entries, options)
    end

    # Redis in cluster mode refuses to delete keys of several slots at once.
    def delete(keys, options)
      return if @unwritten
      return if keys.size > 1 && delete_at_once(keys, options)

      keys.each { |key| optionally(:delete) { |store| store.delete(key, options) } }
    rescue Unsupported
      nil
    end

    private

    def read_batch(keys, options)
      found = optionally(:read_multi) do |store|
        SolidCacheReads.unprepared(store) { store.read_multi(*keys, **options) }
      end
      @unwritten && found ? found.merge(@unwritten.read_multi(target, keys, options)) : found
    end

    def write_singly(entries, options) = entries.each { |key, entry| write(key, entry, options) }

    def delete_at_once(keys, options)
      count = optionally(:delete_multi) { |store| store.delete_multi(keys.dup, options) }
      count.is_a?(Integer) && count.positive?
    rescue Unsupported
      false
    end

    # For a method that a store need not have.
    def optionally(operation, &)
      raise Unsupported unless target.respond_to?(operation)

      tolerate(operation, &)
    rescue NotImplementedError
      raise Unsupported
    end

    # A streamed document cannot afford the request's local cache.
    def tolerate(operation)
      store = target
      @streaming ? Stores.without_local_cache(store) { yield store } : yield(store)
    rescue StandardError => e
      raise unless StoreFailures.include?(e, store, reading: operation.start_with?("read"))

      @controller.logger&.error("props_template_rs: cache #{operation} failed: #{e.class}: #{e.message}")
      nil
    end
  end
end
