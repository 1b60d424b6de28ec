# frozen_string_literal: true

require_relative "former_entries"
require_relative "jbuilder_cache_keys"
require_relative "versioned_key"

module Props
  # The keys of a Jbuilder collection with `cached:`. They are Rails' own but for the digest, so a key leaves out the
  # version of its record, and all views that render the partial share its entries.
  #
  # Each is an Array for the store to expand, or a VersionedKey that it would expand to.
  # @api private
  class JbuilderCollectionKeys < JbuilderCacheKeys
    # What all the keys begin with. +text+ is the +parts+ as one String, or nil if the store has to expand them.
    Head = Struct.new(:digest_path, :parts, :text)

    def in_views_store? = true

    def formers
      @formers ||= [FormerEntries::Release.new(JbuilderCacheKeys.new(@document, @partial, false), 2), first_release]
    end

    def expand(keys)
      head = prefix
      keys.each_with_object({}.compare_by_identity) { |key, store_keys| store_keys[key] = name_of(key, head) }
    end

    private

    def digested_templates = [@partial]

    def build_prefix
      digest_path = "#{@partial.virtual_path}:#{digest}"
      parts = combined([digest_path])
      Head.new(digest_path, parts, (parts.join("/") if parts.all? { |part| plain?(part) }))
    end

    def name_of(key, head)
      return named_by_view(key, head.digest_path) if asks_rails?(key)

      (head.text && versioned_key(head.text, key)) || [*head.parts, key]
    end

    # The application's own `cache_fragment_name` may leave the digest out, and Jbuilder must never meet our entry.
    def named_by_view(key, digest_path)
      name = @view.respond_to?(:cache_fragment_name) ? @view.cache_fragment_name(key, digest_path:) : key
      [combined(name), "props_rs:#{digest_path}"]
    end

    # nil unless the native half can spell each part.
    def versioned_key(start, key)
      return part_key(start, key) unless key.instance_of?(Array)
      return if key.empty?

      versions = []
      name = key.reduce(start) do |before, part|
        longer = part_key(before, part) or return nil
        versions << longer.cache_version unless plain?(part)
        longer.cache_key
      end
      VersionedKey.new(name, versions.join("/"))
    end

    # The native half spells a record as "posts/1-20260102030405000000".
    def part_key(start, part)
      return if Array === part || (String === part && !plain?(part))

      text = @document.store_key(start, part) or return
      return VersionedKey.new(text, "") if plain?(part)

      dash = text.rindex("-")
      VersionedKey.new(text[0, dash], text[dash + 1, text.size])
    end

    def plain?(part) = part.instance_of?(String) || part.instance_of?(Symbol) || part.instance_of?(Integer)
  end
end
