# frozen_string_literal: true

require_relative "../rails/active_support/stores"

module Props
  # Reads many keys from one store, for one document, and keeps track of whether that gives what single reads give.
  #
  # A store that fails says that it has none of the keys, as Redis does when they lie in several slots of a cluster.
  # So misses count only once a batch of several keys has found an entry. And under a wrapper on `read`, such as a
  # tracer's, hits count only once a single read has agreed with one.
  # @api private
  class BatchReader
    attr_reader :target

    def initialize(store)
      @store = store
      @target = store.target
      @names_keys_itself = Stores.names_keys_itself?(@target)
      @trusts_hits = Stores.wrappers(@target, :read).empty?
      @may_change_keys = !@trusts_hits || Stores.wrappers(@target, :read_multi).any?
      @trusts_misses = @is_broken = false
      @key_space = @version = @deletions = nil
    end

    def trusts_hits? = @trusts_hits

    def trusts_misses? = @trusts_misses

    def broken? = @is_broken

    def note_key_space
      @key_space = key_space.dup
      @version = Stores.version(@target).dup
      note_deletions
    end

    def note_deletions = @deletions = Stores.deletions

    # Whether this process has deleted from any store since it was last asked.
    def new_deletions? = @deletions != note_deletions

    # Whether each key means the entry that it meant at +note_key_space+. A tenant may have a store or a namespace.
    def same_key_space?
      @store.target.equal?(@target) && @key_space == key_space && @version == Stores.version(@target)
    end

    # The entries that the store has, by store key, or nil if batches are of no use on this store.
    def read(store_keys, options)
      found = @may_change_keys ? read_watched(store_keys, options) : @store.read_at_once(store_keys, options)
      return give_up unless found

      @trusts_misses = true if store_keys.size > 1 && found.any? { |_store_key, entry| entry }
      found
    end

    # The same, along with +stored_key+, which is known to have an entry. It shows whether batches work.
    def read_with_proof(store_keys, stored_key, options)
      found = read([stored_key, *store_keys], options)
      found&.[](stored_key) ? found : give_up
    end

    # Takes what a batch and then a single read gave for one key.
    def compare(batched, single)
      return give_up unless batched == single

      @trusts_hits = true if single
    end

    private

    def key_space = @names_keys_itself ? Stores.name_for(@target) : Stores.namespace(@target)

    # What a wrapper adds to the keys, such as a tenant's name, might change before their turn comes.
    def read_watched(store_keys, options)
      found = nil
      is_unchanged = Stores.passes_unchanged?(@target, store_keys.first) do
        found = @store.read_at_once(store_keys, options)
      end
      found if is_unchanged
    end

    def give_up
      @is_broken = true
      nil
    end
  end
end
