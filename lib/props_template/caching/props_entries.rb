# frozen_string_literal: true

require_relative "../config"
require_relative "cache_keys"

module Props
  # How a props document writes and reads its cache entries. ext/props_engine/src/features/entry.rs has the format.
  # @api private
  module PropsEntries
    # The whole content of a node.
    class Whole
      def initialize(document)
        @document = document
      end

      def take(entry) = @document.splice(entry)

      def make(&) = @document.capture(&)
    end

    # Keys that others may come before and after.
    class Members < Whole
      def take(entry) = @document.splice_members(entry)
    end

    # A run of a collection's elements. +start+ is the index of the first of +items+ in the whole collection.
    class Elements
      attr_reader :items

      def initialize(document, node, items, start)
        @document = document
        @node = node
        @items = items
        @start = start
        @bare = node.bare?
      end

      def start(_entries, _store_keys) = nil

      def take_hits(entries, position)
        @bare && entries[position] ? @document.splice_elements(entries, position) : position
      end

      def write(position, entry, is_cached)
        item = @items[position]
        fresh = nil
        @document.element(@node.id_key, @node.id(item)) do
          next if @node.write_marks_and_placeholder(item) || (entry && @document.splice(entry))
          next @node.write_content(item, @start + position) unless is_cached

          fresh = @document.capture { @node.write_content(item, @start + position) }
        end
        fresh
      end
    end

    # `json.cache!`. A hit runs no `key_format!` or `ignore_nil!`, so those end with a cached block. Cached elements
    # of an open array would lose their indexes.
    def cache_call(key, options, partial, &)
      keeping_style do
        next yield if !key || seeking? || in_array? || !cache.enabled?

        cache.fetch(key, options, cache.keys(options, partial), Members.new(self), &)
      end
    end

    # The last part of the namespace is whatever else changes a node's bytes.
    def cache_keys(partial, skip_digest)
      style = [Props.config.fragment_format, *style_names, *("undeferred" if deferments_disabled?)]
      CacheKeys.new(self, "#{CacheKeys::NAMESPACE}/#{style.join("+")}", partial, skip_digest)
    end
  end
end
