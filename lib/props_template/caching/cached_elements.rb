# frozen_string_literal: true

require_relative "cache_store"

module Props
  # The walk over a cached collection, in either dialect.
  # @api private
  module CachedElements
    # A streamed document keeps fewer elements at a time.
    STREAMED_BATCH = 1000

    class << self
      def each_batch(items, streaming:)
        limit = streaming ? STREAMED_BATCH : CacheStore::LARGEST_BATCH
        return yield items.dup, 0 if items.instance_of?(Array) && items.size <= limit

        batch = []
        start = 0
        items.each_with_index do |item, _|
          next unless batch.push(item).size == limit

          yield batch, start
          start += limit
          batch = []
        end
        yield batch, start unless batch.empty?
      end

      # Writes an element for each of +entries+, where nil is a miss, and gives the new entries by store key. Two
      # elements may have one key, and then one entry serves both.
      #
      # For +elements+, `start(entries, store_keys)` comes first. `take_hits(entries, position)` writes what it can and
      # gives the next position. `write(position, entry, is_cached)` writes one element and gives a new entry, or nil.
      def write(elements, entries, store_keys)
        fresh = {}
        elements.start(entries, store_keys)
        position = elements.take_hits(entries, 0)
        while position < entries.size
          store_key = store_keys[position]
          entry = elements.write(position, fresh[store_key] || entries[position], !store_key.nil?)
          fresh[store_key] = entry if entry
          position = elements.take_hits(entries, position + 1)
        end
        fresh
      end
    end
  end
end
