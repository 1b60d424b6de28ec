# frozen_string_literal: true

require_relative "../json_text"
require_relative "../native"
require_relative "../rails/action_view/cached_option"
require_relative "cache"
require_relative "jbuilder_cache_keys"
require_relative "jbuilder_collection"
require_relative "jbuilder_collection_keys"

module Props
  # How a Jbuilder document writes and reads its cache entries. docs/cache-entries.md specifies them.
  # @api private
  module JbuilderEntries
    # The entry of a block that wrote nothing.
    BLANK = "blank"

    # Jbuilder reads and writes with its options as they are, and no store's `read` knows these.
    IGNORED_OPTIONS = %i[force virtual_path].freeze

    # JSON that is merged into the current block.
    class Merged
      def initialize(document)
        @document = document
      end

      def take(entry) = @document.merge_entry(entry)

      def make(&) = (@document.scratch(&) || BLANK).tap { |entry| take(entry) }

      # What to store for a String entry that is moved from a former key.
      def upgrade(entry) = entry

      # The key that earlier releases took for +key+.
      def former_key(key) = key
    end

    # The same as a Hash or an Array, for a key that the jbuilder gem reads too.
    class Shared < Merged
      def take(entry)
        return super unless Hash === entry || Array === entry || gem_blank?(entry)

        @document.merge_call(entry) unless gem_blank?(entry)
        true
      end

      def make(&) = upgrade(super)

      def upgrade(entry)
        return gem_blank&.new if entry == BLANK

        json = nil
        @document.scratch { json = @document.content if @document.merge_json(entry) }
        json && JsonText.parse(json, decimal_class: Float) # Oj can be set to give decimals.
      end

      private

      # The class of what the jbuilder gem stores for a block that wrote nothing, or nil without that gem.
      def gem_blank = (::Jbuilder::Blank if defined?(::Jbuilder::Blank))

      def gem_blank?(entry) = gem_blank && entry.is_a?(gem_blank)
    end

    # The whole response, as both gems store it.
    class Root < Merged
      def take(entry)
        return unless String === entry

        Native::Raw.parse(entry.dup.force_encoding(Encoding::UTF_8))
        @document.cached_root = entry
      rescue ArgumentError, EncodingError
        false
      end

      def make
        yield
        @document.cached_root = @document.content || +"{}"
      end
    end

    attr_accessor :cached_root

    def cache_keys(partial, skip_digest)
      (partial ? JbuilderCollectionKeys : JbuilderCacheKeys).new(self, partial, skip_digest)
    end

    # In the first format, two keys of one name stood for one, whatever the encoder.
    def from_first_version(entry)
      return unless String === entry && entry.valid_encoding?

      entry.include?("\n") ? rename_keys(entry, []) : entry
    end

    # `json.cache!`
    def cache_call(key, options, &)
      return yield unless cache.enabled?

      options = store_options(options)
      keys = cache.keys(options)
      cache.fetch(key || "", options, keys, (keys.shared? ? Shared : Merged).new(self), &)
      nil
    end

    # `json.cache_root!`
    def cache_root_call(key, options, &)
      return yield unless cache.enabled?
      unless content in nil | "{}" | "[]" | "null"
        raise "cache_root! can't be used after JSON structures have been defined"
      end

      options = store_options(options)
      cache.fetch([:root, key], options, cache.keys(options), Root.new(self), &)
    end

    # Whether `cached:` on a collection has any effect.
    def caches_partials? = cache.enabled? && CachedOption.applies?(view("cache").controller)

    # `cached:` on a collection.
    def cache_partials(partials, items, cached) = JbuilderCollection.new(self, partials, items, cached).write_all

    # Runs the block, which writes what Jbuilder would merge in afterwards. Under `deep_format_keys!`, it
    # formats the keys of such content once more.
    def merging_again(&) = formats_keys_deeply? ? merge_entry(scratch(&) || BLANK) : yield

    # Gives false for anything that is no entry.
    def merge_entry(entry)
      return true if entry == BLANK
      return merge_json(entry) unless formats_keys_deeply? && entry.is_a?(String)

      changes = keys_in(entry).map { |key| [key, key_name(key)] }
      is_same = changes.all? { |old, new| old == new } && !entry.b.include?("\t")
      merge_json(is_same ? entry : rename_keys(entry, changes))
    end

    private

    def store_options(options) = options.blank? ? Cache::NO_OPTIONS : options.except(*IGNORED_OPTIONS)
  end
end
