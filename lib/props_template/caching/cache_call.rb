# frozen_string_literal: true

module Props
  # One `cache!`, or one node with a `cache:` option.
  # @api private
  class CacheCall
    # +key+ is what the view gave, and +keys+ is the CacheKeys that spelled +store_key+ from it. +options+ are for the
    # store, and +entries+ is the format of the entry.
    attr_reader :key, :store_key, :options, :keys, :entries

    def initialize(key, options, keys, entries)
      @key = key
      @store_key = keys.store_key(key)
      @options = options
      @keys = keys
      @entries = entries
    end

    # Whether it reads the entry that any other call with its store key would. These options choose another.
    def usual? = @options.empty? || !(@options.key?(:namespace) || @options.key?(:version) || @options.key?(:raw))
  end
end
