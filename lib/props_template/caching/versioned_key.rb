# frozen_string_literal: true

module Props
  # A store key with the version kept apart, as a record gives it. A store writes the version into the entry, so an
  # update overwrites the entry.
  # @api private
  class VersionedKey
    attr_reader :cache_key, :cache_version, :hash
    alias to_s cache_key

    def initialize(cache_key, cache_version)
      @cache_key = cache_key.freeze
      @cache_version = cache_version
      @hash = cache_key.hash
    end

    # Two versions of a record are equal too.
    def ==(other) = other.instance_of?(VersionedKey) && @cache_key == other.cache_key
    alias eql? ==
  end
end
