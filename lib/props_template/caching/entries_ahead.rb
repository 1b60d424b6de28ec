# frozen_string_literal: true

require_relative "batch_reader"
require_relative "cache_keys"
require_relative "cache_store"
require_relative "former_entries"
require_relative "guesses"

module Props
  # The cache entries that one document has read ahead of their turn, and the misses among them. They are only a
  # hint: whatever is in doubt is read again by itself.
  # @api private
  class EntriesAhead
    CAPACITY = 4000

    # In place of a miss, once the document has written that key.
    WRITTEN = :written

    # A miss that needs no further read. Until then a miss is the Array of guessed keys that it was read with.
    SETTLED = :settled

    def initialize(document, store, shortcut)
      @document = document
      @store = store
      @guesses = Guesses.new(shortcut)
      @hits = {}
      @misses = {}
      @reader = @stored_key = nil
    end

    # The entry for +call+ or nil, if that is known from a batch. Otherwise it gives what the block reads.
    def fetch(call)
      @guesses.note_asked
      drop_outdated if @reader
      if (entry = @hits[call.store_key])
        @guesses.confirm(call.keys)
      else
        entry = read_missing(call)
      end
      is_certain = entry ? @reader.trusts_hits? : @misses[call.store_key] == SETTLED
      return entry if is_certain

      @guesses.note_read(1)
      yield
    end

    # Takes what a single read gave.
    def note_read(store_key, entry)
      return unless @reader

      @stored_key = store_key if entry && !CacheStore.read_only?
      @reader.compare(@hits[store_key], entry) if known?(store_key) && @misses[store_key] != WRITTEN
    end

    def note_written(store_key)
      return unless known?(store_key)

      @hits.delete(store_key)
      @misses[store_key] = WRITTEN
      @stored_key = store_key unless CacheStore.read_only?
    end

    private

    def known?(store_key) = @hits.key?(store_key) || @misses.key?(store_key)

    def read_missing(call)
      @misses.key?(call.store_key) ? @guesses.confirm(call.keys) : read_batch(call)
      settle(call) if @misses[call.store_key].instance_of?(Array)
      @hits[call.store_key]
    end

    # A deletion cannot turn a miss into a hit.
    def drop_outdated
      return clear if @reader.broken? || !@reader.same_key_space?
      return unless @reader.new_deletions?

      @hits.clear
      @guesses.confirm
    end

    def clear
      @hits.clear
      @misses.clear
      @guesses.confirm
    end

    def read_batch(call)
      store = @store.target
      @reader = nil unless @reader&.target.equal?(store)
      return if @reader&.broken?

      store_keys = @guesses.for(call, store) or return
      start_batch
      wanted = store_keys.values.uniq.reject { |store_key| known?(store_key) }
      @guesses.note_read(wanted.size)
      found = @reader.read(wanted, call.options) or return
      keep(wanted, found, store_keys.keys)
      @document.note_cache_reads { CacheKeys.by_key(store_keys, @hits) }
    end

    def start_batch
      [@hits, @misses].each(&:clear) if @hits.size + @misses.size > CAPACITY
      @reader ||= BatchReader.new(@store)
      @stored_key = nil if @hits.empty? && @misses.empty?
      @reader.note_key_space
    end

    def keep(store_keys, found, guessed)
      @hits.update(found.compact)
      store_keys.each { |store_key| @misses[store_key] = guessed unless found[store_key] }
    end

    # Settles all the misses of a batch when the first is asked for. One more read serves both to look under their
    # former keys and, if no batch has yet found anything, to prove that batches work.
    def settle(call)
      return unless @reader.trusts_misses? || @stored_key

      missing = misses_beside(call)
      return unless missing.value?(call.store_key)

      former = FormerEntries.new(@document, missing, call.keys, call.entries)
      found = read_again(former.store_keys, call) or return

      missing.each_value { |store_key| @misses[store_key] = SETTLED }
      former.move(found, call.options, from: @store).each do |key, entry|
        @misses.delete(missing[key])
        @hits[missing[key]] = entry
      end
      @reader.note_deletions # The move has deleted only former keys.
    end

    # The store keys are spelled afresh, in case a key has changed since it was guessed.
    def misses_beside(call)
      guessed = @misses[call.store_key]
      @guesses.store_keys(guessed, call.keys).select { |_key, store_key| @misses[store_key].equal?(guessed) }
    end

    def read_again(former_keys, call)
      if @reader.trusts_misses?
        former_keys.empty? ? {} : @reader.read(former_keys, call.options)
      else
        @reader.read_with_proof([call.store_key, *former_keys], @stored_key, call.options)
      end
    end
  end
end
