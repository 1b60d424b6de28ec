# frozen_string_literal: true

require_relative "../rails/cache_store"
require_relative "cache_keys"
require_relative "cache_option"

module Props
  # The cache of one document, in either dialect: its reads, what it has read ahead, its writes and its events.
  #
  # CacheKeys spells the store keys. The dialect gives the format of the entries, as an object with these methods:
  # `take(entry)` writes a stored entry to the document, or gives false, and `make { }` writes the block's content and
  # gives the entry for it, or nil.
  class Cache
    # `read_multi` takes its keys as arguments, and they must fit on a Fiber's stack.
    LARGEST_BATCH = 4000

    # A streamed document keeps fewer elements at a time.
    STREAMED_BATCH = 1000

    OWN_OPTIONS = %i[skip_digest force].freeze
    NO_OPTIONS = {}.freeze

    # In place of what was read ahead, once this document has written that key.
    WRITTEN = Object.new.freeze

    def self.split_option(option) = CacheOption.read(option)

    def initialize(document)
      @document = document
      @controller = document.view("cache").controller
      @store = CacheStore.new(@controller, streaming: document.streaming?)
      @enabled = @store.enabled?
      @keys = {}.compare_by_identity
      @ahead = {}
      @observed = {}
      @ahead_state = @unconfirmed = nil
    end

    def enabled? = @enabled

    def batch_size = @document.streaming? ? STREAMED_BATCH : LARGEST_BATCH

    # The store keys for the running template and the present style. +partial+ is the template that gives the content.
    def keys(options, partial = nil)
      known = @keys[partial || Internals.current_template(@document.view("cache"))] ||= []
      skip_digest = options[:skip_digest] ? true : false
      known.each { |keys| return keys if keys.fit?(skip_digest) }
      known.clear if known.size > 8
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
      hits = options[:force] ? {} : with_former(multi_fetch(store_keys, store_options), store_keys, store_options, keys)
      entries = hits.values_at(*item_keys)
      write_multi(write_elements(elements, entries, store_keys.values_at(*item_keys)), store_options)
      entries.count(&:itself)
    end

    # Takes what CacheKeys#expand gives, and puts each entry in place of its store key.
    def multi_fetch(store_keys, options = NO_OPTIONS)
      return {} if store_keys.empty?

      payload = { controller_name: @controller.try(:controller_name), action_name: @controller.try(:action_name) }
      ActiveSupport::Notifications.instrument("read_multi_fragments.action_view", payload) do
        by_key(store_keys, payload[:read_caches] = @store.read_multi(store_keys.values, options))
      end
    end

    def read_fragment_cache(store_key, options = NO_OPTIONS)
      instrument(:read_fragment, store_key) do
        entry = shares_reads?(options) ? @ahead.fetch(store_key, WRITTEN) : WRITTEN
        WRITTEN.equal?(entry) ? @store.read(store_key, options) : entry
      end
    end

    private

    def find(key, store_key, options, keys, entries)
      was_read_ahead = shares_reads?(options) && read_ahead(key, store_key, options, keys, entries)
      entry = read_fragment_cache(store_key, options)
      return entry if entry || was_read_ahead

      with_former({}, {}.compare_by_identity.tap { |store_keys| store_keys[key] = store_key }, options, keys, entries)[key]
    end

    # These options choose among the entries of one key.
    def shares_reads?(options) = options.empty? || !(options.key?(:namespace) || options.key?(:version))

    # Gives whether +store_key+ has been read, now or earlier.
    def read_ahead(key, store_key, options, keys, entries)
      @ahead.clear unless @ahead.empty? || @ahead_state == @store.state
      return read_guesses(key, store_key, options, keys, entries) unless @ahead.key?(store_key)

      @unconfirmed = nil if keys.equal?(@unconfirmed)
      true
    end

    def read_guesses(key, store_key, options, keys, entries)
      shortcut = @document.shortcuts&.read_ahead
      store_keys = shortcut && guess(shortcut, key, store_key, keys) or return false

      hits = with_former(by_key(store_keys, @store.read_multi(store_keys.values, options)), store_keys, options, keys,
                         entries)
      @ahead.clear if @ahead.size > LARGEST_BATCH
      store_keys.each { |guessed, guessed_key| @ahead[guessed_key] = hits[guessed] }
      @ahead_state = @store.state
      true
    end

    # The store keys of the coming elements, if the first of them is the real one.
    def guess(shortcut, key, store_key, keys)
      shortcut.failed(keys) if keys.equal?(@unconfirmed)
      @unconfirmed = nil
      guesses = shortcut.guesses(keys, key) or return
      return unless guesses.size > 1 && shortcut.batches?(::Rails.cache)

      store_keys = keys.guess(guesses) { |guessed| shortcut.inert?(guessed) }
      return shortcut.failed(keys) unless store_keys[guesses.first] == store_key

      @unconfirmed = keys
      store_keys
    end

    # Adds the entries that an earlier release stored under other keys, and moves them to their present ones.
    def with_former(hits, store_keys, options, keys, entries = nil)
      missing = store_keys.keys.reject { |key| hits[key] } if keys.former
      return hits if missing.blank?

      former_keys = keys.former.expand(missing)
      stored = @store.read_multi(former_keys.values, options).transform_values { |it| @document.from_former(it) }
      found = by_key(former_keys, stored).select { |_, entry| entry }
      move(found, former_keys, store_keys, options, entries) if found.any?
      hits.compare_by_identity.merge!(found)
    end

    def move(found, former_keys, store_keys, options, entries)
      moved = found.to_h { |key, entry| [store_keys[key], entries ? entries.upgrade(entry) : entry] }.compact
      @store.write_multi(moved, options)
      @store.delete_multi(found.keys.select { moved.key?(store_keys[_1]) }.map { former_keys[_1] }, options)
      moved.each_key { |store_key| forget(store_key) }
    end

    # Not `transform_values`: on an identity Hash it leaks memory in Ruby 3.1.
    def by_key(store_keys, found)
      store_keys.each_with_object({}.compare_by_identity) { |(key, store_key), hits| hits[key] = found[store_key] }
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
      entries.each_key { |store_key| forget(store_key) }
      @store.write_multi(entries, options)
    end

    def write_fragment_cache(store_key, entry, options)
      forget(store_key)
      instrument(:write_fragment, store_key) { @store.write(store_key, entry, options) }
    end

    def forget(store_key) = (@ahead[store_key] = WRITTEN if @ahead.key?(store_key))

    def instrument(event, store_key, &)
      return yield unless @observed.fetch(event) { @observed[event] = Internals.fragments_listened_to?(@controller, event) }

      @controller.instrument_fragment_cache(event, store_key, &)
    end
  end
end
