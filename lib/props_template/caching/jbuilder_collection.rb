# frozen_string_literal: true

require_relative "../rails/action_view/cached_option"

module Props
  # The elements of a Jbuilder collection with `cached:`, as Rails renders them. The partial runs once for each key that
  # misses, with the last item that has that key, and its counter and iteration count only those runs.
  # @api private
  class JbuilderCollection
    attr_reader :items

    # +partials+ is a PartialCollection.
    def initialize(document, partials, items, cached)
      @document = document
      @partials = partials
      @items = items
      @cached = cached
      @store_keys = @item_by_store_key = nil
    end

    # The iteration's size is the number of misses, so the whole collection is one batch.
    def write_all
      cache = @document.cache
      options = CachedOption.store_options(@cached)
      maker = CachedOption.key_maker(@cached)
      item_keys = @items.map { |item| (maker ? maker.call(item) : item) || "" }
      cache.fetch_each(item_keys, options, cache.keys(options, @partials.template), self)
    end

    def start(entries, store_keys)
      @store_keys = store_keys
      @item_by_store_key = {}
      entries.each_with_index do |entry, position|
        @item_by_store_key[store_keys[position]] = @items[position] unless entry
      end
      @partials.count_up_to(@item_by_store_key.size)
      @partials.count_hits(store_keys.uniq.size - @item_by_store_key.size)
    end

    def take_hits(entries, position) = @document.merge_items(entries, position)

    def write(position, entry, _is_cached)
      return if entry && @document.merge_items([entry], 0) == 1

      item = @item_by_store_key.fetch(@store_keys[position]) { @items[position] }
      fresh = @document.scratch { @partials.render(item) } || +"{}"
      @document.merge_items([fresh], 0)
      fresh
    end

    def upgrade(entry) = entry

    # Earlier releases called `cached: { key: }` on every Rails. Where this one does not, +key+ is the item.
    def former_key(key)
      maker = @cached[:key] if @cached.is_a?(Hash) && !CachedOption.key_maker(@cached)
      maker.respond_to?(:call) ? maker.call(key) || "" : key
    end
  end
end
