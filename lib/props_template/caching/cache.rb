# frozen_string_literal: true

require_relative "../rails/action_view/cached_option"
require_relative "../rails/action_view/internals"
require_relative "../rails/action_view/listeners"
require_relative "cache_call"
require_relative "cache_keys"
require_relative "cache_store"
require_relative "cached_elements"
require_relative "entries_ahead"
require_relative "former_entries"

module Props
  # The cache of one document, in either dialect: its reads, its writes and its events.
  #
  # CacheKeys spells the store keys. The dialect gives the format of the entries, as an object with these methods:
  # `take(entry)` writes a stored entry to the document, or gives false, and `make { }` writes the block's content and
  # gives the entry for it, or nil.
  # @api private
  class Cache
    # A template that uses more styles than this starts its list afresh.
    MAX_STYLES = 8

    OWN_OPTIONS = %i[skip_digest force].freeze
    NO_OPTIONS = {}.freeze

    def initialize(document)
      @document = document
      @controller = document.view("cache").controller
      @store = CacheStore.new(@controller, streaming: document.streaming?) { ::Rails.cache }
      @enabled = performs_caching?
      @keys = {}.compare_by_identity
      @ahead = (EntriesAhead.new(document, @store, document.read_ahead) if @enabled && document.read_ahead)
      @observed = {}
      @views_store = nil
    end

    def enabled? = @enabled && !@document.forgoes_cache?

    # The store keys for the running template and the present style. +partial+ is the template that gives the content.
    def keys(options, partial = nil)
      known = @keys[partial || Internals.current_template(@document.view("cache"))] ||= []
      skip_digest = options[:skip_digest] ? true : false
      known.each { |keys| return keys if keys.fit?(skip_digest) }
      known.clear if known.size >= MAX_STYLES
      known.push(@document.cache_keys(partial, skip_digest)).last
    end

    # Writes the content for +key+ from the store, or else from the block, and then stores it.
    def fetch(key, options, keys, entries, &content)
      call = CacheCall.new(key, store_options(options), keys, entries)
      return if !options[:force] && entries.take(read_fragment_cache(call))

      @document.note_cache_miss
      # Monitoring gems time the block by this event.
      instrument(:write_fragment, call.store_key) { write(call, entries.make(&content)) }
    end

    def read_fragment_cache(call)
      entry = instrument(:read_fragment, call.store_key) do
        @ahead && call.usual? ? @ahead.fetch(call) { read(call) } : read(call)
      end
      @document.note_cache_read(call.key, entry)
      entry
    end

    # Walks +items+ once, and yields them in Arrays for +fetch_each+, each with the index of its first item.
    def each_batch(items, &) = CachedElements.each_batch(items, streaming: @document.streaming?, &)

    # Writes an element for each of +item_keys+, with one read of the store and one write. Gives the number of hits.
    # CachedElements says what +elements+ must answer.
    def fetch_each(item_keys, options, keys, elements)
      store_keys = keys.expand(item_keys)
      hits = options[:force] ? {} : read_each(store_keys, store_options(options), keys, elements)
      entries = hits.values_at(*item_keys)
      @document.note_cache_reads { item_keys.zip(elements.items).zip(entries) }
      @document.note_cache_miss unless entries.all?
      fresh = CachedElements.write(elements, entries, store_keys.values_at(*item_keys))
      fresh.each_key { |store_key| @ahead&.note_written(store_key) }
      store_for(keys).write_multi(fresh, store_options(options))
      entries.count(&:itself)
    end

    # Takes what CacheKeys#expand gives, and puts each entry in place of its store key.
    def multi_fetch(store_keys, options = NO_OPTIONS, store = @store)
      return {} if store_keys.empty?

      payload = { controller_name: @controller.try(:controller_name), action_name: @controller.try(:action_name) }
      ActiveSupport::Notifications.instrument("read_multi_fragments.action_view", payload) do
        payload[:read_caches] = store.read_multi(store_keys.values.uniq, options)
        CacheKeys.by_key(store_keys, payload[:read_caches])
      end
    end

    private

    # An API controller has no setting of its own, so it follows the application's.
    def performs_caching?
      return false unless @controller

      owner = @controller.respond_to?(:perform_caching) ? @controller : ::ActionController::Base
      owner.perform_caching ? true : false
    end

    def store_options(options) = options.empty? ? options : options.except(*OWN_OPTIONS)

    def read(call)
      entry = @store.read(call.store_key, call.options)
      @ahead&.note_read(call.store_key, entry) if call.usual?
      entry || read_former(call)
    end

    def read_former(call)
      return unless FormerEntries.wanted?(call.keys)

      missing = {}.compare_by_identity
      missing[call.key] = call.store_key
      former = FormerEntries.new(@document, missing, call.keys, call.entries)
      found = former.store_keys.index_with { |store_key| @store.read(store_key, call.options) }
      entry = former.move(found, call.options, from: @store)[call.key]
      @ahead&.note_written(call.store_key) if entry
      entry
    end

    def read_each(store_keys, options, keys, elements)
      hits = multi_fetch(store_keys, options, store_for(keys))
      missing = store_keys.reject { |key, _store_key| hits[key] }
      return hits if missing.empty? || !FormerEntries.wanted?(keys)

      former = FormerEntries.new(@document, missing, keys, elements)
      found = @store.read_multi(former.store_keys, options)
      hits.merge!(former.move(found, options, from: @store, to: store_for(keys)))
    end

    def store_for(keys) = keys.in_views_store? ? views_store : @store

    def views_store = @views_store ||= CacheStore.new(@controller, streaming: false) { CachedOption.store }

    def write(call, entry)
      return unless entry

      @store.write(call.store_key, entry, call.options)
      @ahead&.note_written(call.store_key)
    end

    def instrument(event, store_key, &)
      @observed[event] = Listeners.for_fragment?(@controller, event) unless @observed.key?(event)
      @observed[event] ? @controller.instrument_fragment_cache(event, store_key, &) : yield
    end
  end
end
