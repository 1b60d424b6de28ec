# frozen_string_literal: true

module Props
  # The cache entries that one document has read ahead of their turn, and the misses among them.
  # @api private
  class EntriesAhead
    CAPACITY = 4000

    # In place of what was read, once the document has written that key.
    WRITTEN = Object.new.freeze

    def initialize(document, store)
      @document = document
      @store = store
      @entries = {}
      @state = @unconfirmed = nil
    end

    # Gives whether +store_key+ has been read ahead, now or earlier. The block reads what CacheKeys#guess gives.
    def cover(key, store_key, options, keys, &)
      return false unless shareable?(options)

      @entries.clear unless @entries.empty? || @state == @store.state
      return read_guesses(key, store_key, keys, &) unless @entries.key?(store_key)

      @unconfirmed = nil if keys.equal?(@unconfirmed)
      true
    end

    # What was read for +store_key+, or else the block's value.
    def fetch(store_key, options)
      entry = shareable?(options) ? @entries.fetch(store_key, WRITTEN) : WRITTEN
      WRITTEN.equal?(entry) ? yield : entry
    end

    def forget(store_key) = (@entries[store_key] = WRITTEN if @entries.key?(store_key))

    private

    # These options choose among the entries of one key.
    def shareable?(options) = options.empty? || !(options.key?(:namespace) || options.key?(:version))

    def read_guesses(key, store_key, keys)
      shortcut = @document.read_ahead
      store_keys = shortcut && guess(shortcut, key, store_key, keys) or return false

      hits = yield store_keys
      @document.note_cache_reads(hits)
      @entries.clear if @entries.size > CAPACITY
      store_keys.each { |guessed, guessed_store_key| @entries[guessed_store_key] = hits[guessed] }
      @state = @store.state
      true
    end

    # The store keys of the coming elements, if the first of them is the real one. Guesses have failed when the
    # same template asks again without having used one.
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
  end
end
