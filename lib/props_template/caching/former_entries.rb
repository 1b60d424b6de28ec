# frozen_string_literal: true

require_relative "../config"

module Props
  # The migration of entries that an earlier release stored under other keys. One that is found is moved to its present
  # key, so that it stays away once that is deleted.
  # @api private
  class FormerEntries
    # The CacheKeys of an earlier release, and the version of the entries under them.
    Release = Struct.new(:keys, :entry_version)

    # Where the entry of +key+ may be.
    Place = Struct.new(:key, :store_key, :entry_version)

    def self.wanted?(keys) = Props.config.read_former_entries && keys.formers.any?

    # +missing+ has the store key of each key that missed. +entries+ is their format.
    def initialize(document, missing, keys, entries)
      @document = document
      @missing = missing
      @entries = entries
      @places = FormerEntries.wanted?(keys) ? places(keys.formers) : []
    end

    def store_keys = @places.map(&:store_key).uniq

    # Takes what a store has under +store_keys+, and gives the entries among that by key.
    def move(found, options, from:, to: from)
      hits = {}.compare_by_identity
      places = @places.select { |place| found[place.store_key] }
      places.each { |place| hits[place.key] ||= present_entry(found[place.store_key], place) }
      hits.select! { |_key, entry| entry }
      store(hits, to, options)
      from.delete(places.map(&:store_key).uniq, options)
      hits
    end

    private

    def places(releases)
      keys = @missing.keys
      former_keys = keys.map { |key| @entries.former_key(key) }
      releases.flat_map do |release|
        store_keys = release.keys.expand(former_keys)
        keys.zip(former_keys).map { |key, former_key| Place.new(key, store_keys[former_key], release.entry_version) }
      end
    end

    def present_entry(entry, place) = place.entry_version == 1 ? @document.from_first_version(entry) : entry

    def store(hits, to, options)
      moved = hits.to_h { |key, entry| [@missing[key], @entries.upgrade(entry)] }.compact
      return to.write_multi(moved, options) if moved.size > 1

      moved.each { |store_key, entry| to.write(store_key, entry, options) }
    end
  end
end
