# frozen_string_literal: true

module Props
  module Jbuilder
    # `cache!`, `cache_root!` and cached collections. docs/caching.md specifies the entries.
    module Caching
      NAMESPACE = "props_rs/jbuilder/v1"

      # The entry of a block that wrote nothing.
      BLANK = "blank"

      attr_reader :cached_root

      def cache_namespace = "#{NAMESPACE}/#{style_names.join("+")}"

      # `json.cache!`
      def cache_call(key, options, &)
        return yield unless Cache.enabled?(self)

        entry = cache_for(options).fetch_entry(key || "", method(:merge_entry)) { scratch(&) || BLANK }
        merge_entry(entry) if entry
        nil
      end

      # `json.cache_root!`
      def cache_root_call(key, options)
        return yield unless Cache.enabled?(self)
        unless content in nil | "{}" | "[]" | "null"
          raise "cache_root! can't be used after JSON structures have been defined"
        end

        cache_for(options).fetch_entry([:root, key], method(:use_root)) do
          yield
          @cached_root = content || +"{}"
        end
      end

      # Appends an element for each of +keys+, with one read and one write. The block writes the element at an
      # index. Gives the number of hits.
      def cached_items(cache, keys, &)
        keys.each_slice(Collection::LARGEST_BATCH).with_index.sum do |batch, number|
          cached_batch(cache, batch.map { |key| key || "" }, number * Collection::LARGEST_BATCH, &)
        end
      end

      # Runs the block, which writes what Jbuilder would merge in afterwards. Under `deep_format_keys!`, it
      # formats the keys of such content once more.
      def merging_again(&) = formats_keys_deeply? ? merge_entry(scratch(&) || BLANK) : yield

      private

      def cache_for(options) = Cache.new(self, options.to_h.except(:virtual_path), nil)

      def cached_batch(cache, keys, start)
        store_keys = cache.store_keys(keys)
        entries = cache.multi_fetch(store_keys).values_at(*keys)
        fresh = {}
        index = 0
        while (index = merge_items(entries, index)) < keys.size
          entries[index] = fresh[store_keys[keys[index]]] ||= scratch { yield start + index } || +"{}"
        end
        cache.write_multi(fresh)
        keys.size - fresh.size
      end

      def merge_entry(entry)
        return true if entry == BLANK
        return merge_json(entry) unless formats_keys_deeply? && entry.is_a?(String)

        changes = keys_in(entry).map { |key| [key, key_name(key)] }
        is_same = changes.all? { |old, new| old == new } && !entry.b.include?("\t")
        merge_json(is_same ? entry : rename_keys(entry, changes))
      end

      def use_root(entry)
        @cached_root = Props.raw(entry).to_s if entry.is_a?(String)
      rescue ArgumentError
        false
      end
    end
  end
end
