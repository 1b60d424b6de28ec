# frozen_string_literal: true

require_relative "../rails/action_view/internals"
require_relative "cache_keys"
require_relative "cache_store"
require_relative "entries_ahead"
require_relative "former_entries"

module Props
  # The cache of one document, in either dialect: its reads, what it has read ahead, its writes and its events.
  #
  # CacheKeys spells the store keys. The dialect gives the format of the entries, as an object with these methods:
  # `take(entry)` writes a stored entry to the document, or gives false, and `make { }` writes the block's content and
  # gives the entry for it, or nil.
  # @api private
  class Cache
    # `read_multi` takes its keys as arguments, and they must fit on a Fiber's stack.
    LARGEST_BATCH = 4000

    # A streamed document keeps fewer elements at a time.
    STREAMED_BATCH = 1000

    # A template that uses more styles than this starts its list afresh.
    MAX_STYLES = 8

    OWN_OPTIONS = %i[skip_digest force].freeze
    NO_OPTIONS = {}.freeze

    def initialize(document)
      @document = document
      @controller = document.view("cache").controller
      @store = CacheStore.new(@controller, streaming: document.streaming?)
      @enabled = @store.enabled?
      @keys = {}.compare_by_identity
      @ahead = EntriesAhead.new(document, @store)
      @observed = {}
    end

    def enabled? = @enabled

    # Walks +items+ once, and yields them in Arrays for +fetch_each+, each with the index of its first item.
    def each_batch(items)
      limit = @document.streaming? ? STREAMED_BATCH : LARGEST_BATCH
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

    # The store keys for the running template and the present style. +partial+ is the template that gives the content.
    def keys(options, partial = nil)
      known = @keys[partial || Internals.current_template(@document.view("cache"))] ||= []
      skip_digest = options[:skip_digest] ? true : false
      known.each { |keys| return keys if keys.fit?(skip_digest) }
      known.clear if known.size >= MAX_STYLES
      known.push(@document.cache_keys(partial, skip_digest)).last
    end

    # Writes the content for +key+ from the store, or else from the block, and then stores it.
    def fetch(key, options, keys, entries, &)
      store_key = keys.store_key(key)
      store_options = options.empty? ? options : options.except(*OWN_OPTIONS)
      return if !options[:force] && entries.take(find(key, store_key, store_options, keys, entries))

      entry = entries.make(&)
      write_fragment_cache(store_key, entry, store_options) if entry
    end

    # Writes an element for each of +item_keys+, with one read of the store and one write. Gives the number of hits.
    #
    # For +elements+, `take_hits(entries, position)` writes what it can and gives the next position, and
    # `write(position, entry, is_cached)` writes one element and gives a new entry, or nil.
    def fetch_each(item_keys, options, keys, elements)
      store_keys = keys.expand(item_keys)
      store_options = options.except(*OWN_OPTIONS)
      hits = options[:force] ? {} : multi_fetch(store_keys, store_options)
      hits = with_former(hits, store_keys, store_options, keys) unless options[:force]
      @document.note_cache_reads(hits)
      entries = hits.values_at(*item_keys)
      write_multi(write_elements(elements, entries, store_keys.values_at(*item_keys)), store_options)
      entries.count(&:itself)
    end

    # Takes what CacheKeys#expand gives, and puts each entry in place of its store key.
    def multi_fetch(store_keys, options = NO_OPTIONS)
      return {} if store_keys.empty?

      payload = { controller_name: @controller.try(:controller_name), action_name: @controller.try(:action_name) }
      ActiveSupport::Notifications.instrument("read_multi_fragments.action_view", payload) do
        payload[:read_caches] = @store.read_multi(store_keys.values, options)
        CacheKeys.by_key(store_keys, payload[:read_caches])
      end
    end

    def read_fragment_cache(store_key, options = NO_OPTIONS)
      instrument(:read_fragment, store_key) do
        @ahead.fetch(store_key, options) { @store.read(store_key, options) }
      end
    end

    private

    def find(key, store_key, options, keys, entries)
      was_read_ahead = @ahead.cover(key, store_key, options, keys) do |store_keys|
        hits = CacheKeys.by_key(store_keys, @store.read_multi(store_keys.values, options))
        with_former(hits, store_keys, options, keys, entries)
      end
      entry = read_fragment_cache(store_key, options)
      @document.note_cache_read(key, entry)
      return entry if entry || was_read_ahead

      with_former({}, {}.compare_by_identity.tap { _1[key] = store_key }, options, keys, entries)[key]
    end

    # Adds the entries that an earlier release stored under other keys.
    def with_former(hits, store_keys, options, keys, entries = nil)
      return hits unless keys.former

      missing = store_keys.reject { |key, _| hits[key] }
      missing.each_value { |store_key| @ahead.forget(store_key) }
      hits.compare_by_identity.merge!(FormerEntries.new(@document, @store, options).move(missing, keys.former, entries))
    end

    # Gives the new entries. Two elements may have one key, and then the first one's entry serves both.
    def write_elements(elements, entries, store_keys)
      fresh = {}
      position = -1
      while (position = elements.take_hits(entries, position + 1)) < entries.size
        store_key = store_keys[position]
        entry = elements.write(position, fresh[store_key] || entries[position], !store_key.nil?)
        fresh[store_key] = entry if entry
      end
      fresh
    end

    def write_multi(entries, options)
      entries.each_key { |store_key| @ahead.forget(store_key) }
      @store.write_multi(entries, options)
    end

    def write_fragment_cache(store_key, entry, options)
      @ahead.forget(store_key)
      instrument(:write_fragment, store_key) { @store.write(store_key, entry, options) }
    end

    def instrument(event, store_key, &)
      @observed[event] = Internals.fragments_listened_to?(@controller, event) unless @observed.key?(event)
      @observed[event] ? @controller.instrument_fragment_cache(event, store_key, &) : yield
    end
  end
end
