# frozen_string_literal: true

module Props
  # Writes a run of elements with one read of the store, and one write for all the misses.
  class CachedElements
    # +start+ is the index of the first of +items+ in the whole collection.
    def initialize(document, node, items, start)
      @document = document
      @node = node
      @cache = node.cache
      @items = items
      @start = start
      @keys = node.cache_keys(items, start)
      @store_keys = @cache.store_keys(@keys)
      @fresh = {}
      @bare = node.bare?
    end

    def write
      entries = @cache.multi_fetch(@store_keys).values_at(*@keys)
      position = 0
      while (position = after_hits(entries, position)) < @items.size
        write_element(position, entries[position])
        position += 1
      end
      @cache.write_multi(@fresh)
    end

    private

    def after_hits(entries, position)
      @bare && entries[position] ? @document.splice_elements(entries, position) : position
    end

    def write_element(position, entry)
      item = @items[position]
      return @document.element(nil, nil) { write_miss(item, position) } if @bare

      @document.element(@node.id_key, @node.id(item)) do
        write_miss(item, position) unless @node.defer(item) || (entry && @document.splice(entry))
      end
    end

    def write_miss(item, position)
      store_key = @store_keys[@keys[position]] or return @node.write_content(item, @start + position)
      return if (twin = @fresh[store_key]) && @document.splice(twin)

      entry = @document.capture { @node.write_content(item, @start + position) }
      @fresh[store_key] = entry if entry
    end
  end
end
