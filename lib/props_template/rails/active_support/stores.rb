# frozen_string_literal: true

require "active_support/cache"
require "active_support/notifications"
require_relative "../../stock/stock"
require_relative "../../stock/verdict"

module Props
  # The parts of Rails' cache stores that are not public API.
  # @api private
  module Stores
    # Between them, these turn a key into the name that the store keeps its entry under.
    KEY_METHODS = %i[merged_options normalize_key expand_and_namespace_key expanded_key namespace_key].freeze

    # Stands for any key.
    SAMPLE_KEY = "props_rs"

    @deletions = 0

    class << self
      # A number that changes whenever this process deletes from a store.
      def deletions
        @subscription ||= ActiveSupport::Notifications.subscribe(/\Acache_delete\w*\.active_support\z/) do |*|
          @deletions += 1
        end
        @deletions
      end

      def names_keys_itself?(store) = !Stock.methods_of?(Stock.owner_of(store), *KEY_METHODS)

      # The name that +store+ would now keep the entry of +key+ under.
      def name_for(store, key = SAMPLE_KEY)
        store.__send__(:normalize_key, key, store.__send__(:merged_options, nil))
      end

      # What a store that leaves the naming to Rails would now put before a key, or nil.
      def namespace(store)
        namespace = store.options&.[](:namespace)
        (namespace.respond_to?(:call) ? namespace.call : namespace)&.to_s
      end

      def version(store) = store.options&.[](:version)

      # The methods called +name+ that a call on +store+ passes through, and that are not Rails' own.
      def wrappers(store, name)
        type = Stock.owner_of(store)
        Verdict.on(type, :wrappers, name) { Stock.overrides(type, name) }.answer
      end

      # Whether the block's `read_multi` of +key+ and others reaches Rails' own code with that key as it was given.
      # Rails 6.1 reports the keys themselves, and later versions report their names.
      def passes_unchanged?(store, key, &)
        expected = [key, name_for(store, key)]
        namespace = store.options&.[](:namespace)
        is_seen = false
        listener = lambda do |*, payload|
          is_seen = true if expected.include?(payload[:key].first) && payload[:namespace] == namespace
        end
        ActiveSupport::Notifications.subscribed(listener, "cache_read_multi.active_support", &)
        is_seen
      end

      # A store keeps a copy of each entry until the request ends, unless it is read and written inside this block.
      # Rails names that copy for the store's class.
      def without_local_cache(store, &)
        has_local_cache = store.respond_to?(:bypass_local_cache, true) && store.class.name
        has_local_cache ? store.__send__(:bypass_local_cache, &) : yield
      end
    end
  end
end
