# frozen_string_literal: true

require_relative "../stock/stock"
require_relative "cache_keys"
require_relative "former_entries"

module Props
  # Keys of the shape that Jbuilder gives them, so that a pattern over its keys matches ours.
  #
  # Where Jbuilder's key has a digest, ours has another, so neither gem ever reads the other's entry. Where it has
  # none, or the application names it, people spell it by hand. Then ours is the very same key, and it is +shared?+.
  #
  # With a partial, they are the keys that the release before JbuilderCollectionKeys gave a collection.
  # @api private
  class JbuilderCacheKeys < CacheKeys
    FORMER_NAMESPACE = "props_rs/jbuilder/v1"
    ENTRY_VERSION = 2

    def initialize(document, partial, skip_digest)
      @style = document.style_names.join("+")
      @partial = partial
      super(document, (:jbuilder unless partial), partial, skip_digest)
      @formers = nil
      @is_shared = skip_digest || own_names? || @templates.last&.virtual_path.nil?
    end

    def formers = @formers ||= [first_release]

    def shared? = @is_shared

    def store_key(key) = asks_rails?(key) ? named_by_rails(key) : super

    def expand(keys)
      return super unless keys.any? { |key| asks_rails?(key) }

      keys.each_with_object({}.compare_by_identity) { |key, store_keys| store_keys[key] = store_key(key) }
    end

    private

    def own_names? = !Stock.methods_of?(Stock.owner_of(@view), :cache_fragment_name)

    def first_release
      FormerEntries::Release.new(CacheKeys.new(@document, "#{FORMER_NAMESPACE}/#{@style}", @partial, @skip_digest), 1)
    end

    # Rails reads a Hash as the options of a URL.
    def asks_rails?(key) = Hash === key || shared?

    def named_by_rails(key)
      name = @view.respond_to?(:cache_fragment_name) ? @view.cache_fragment_name(key, **name_options) : key
      theirs = ActiveSupport::Cache.expand_cache_key(combined(name), @namespace)
      shared? && @partial.nil? ? theirs : "#{theirs}/props_rs:#{digest}"
    end

    def name_options = @skip_digest ? { skip_digest: true } : {}

    def build_prefix
      name = shared? ? [] : ["#{@templates.last.virtual_path}:#{digest}"]
      ActiveSupport::Cache.expand_cache_key(combined(name), @namespace)
    end

    def digest
      parts = [ENTRY_VERSION, @style, *digests, *ask_view(:view_cache_dependencies)]
      ActiveSupport::Digest.hexdigest(ActiveSupport::Cache.expand_cache_key(parts))
    end
  end
end
