# frozen_string_literal: true

require_relative "cache_keys"

module Props
  # The migration of Jbuilder views' entries from the first format, whose keys were apart from Jbuilder's.
  # @api private
  class FormerEntries
    def initialize(document, store, options)
      @document = document
      @store = store
      @options = options
    end

    # Looks under its former key for each key of +missing+, and gives the entries that it finds, by key. Each is
    # moved to its store key in +missing+, so that it stays away once that is deleted. +format+ may be nil.
    def move(missing, former, format)
      return {} if missing.empty?

      former_keys = former.expand(missing.keys)
      stored = @store.read_multi(former_keys.values, @options).transform_values { |entry| @document.from_former(entry) }
      found = CacheKeys.by_key(former_keys, stored).select { |_, entry| entry }
      moves = found.map { |key, entry| [former_keys[key], missing[key], format ? format.upgrade(entry) : entry] }
      store(moves.select(&:last))
      found
    end

    private

    def store(moves)
      @store.write_multi(moves.to_h { |_old_key, new_key, entry| [new_key, entry] }, @options)
      @store.delete_multi(moves.map(&:first), @options)
    end
  end
end
