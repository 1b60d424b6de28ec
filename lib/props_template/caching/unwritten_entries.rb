# frozen_string_literal: true

require "active_support/cache"
require_relative "../rails/active_support/stores"

module Props
  # What a document would have stored, had it been allowed to write. A key that its view gives twice still hits.
  # @api private
  class UnwrittenEntries
    def initialize
      @entries = {}
    end

    def read(store, key, options) = @entries[[place(store, options), key]]

    def read_multi(store, keys, options) = keys.index_with { |key| read(store, key, options) }.compact

    def write(store, key, entry, options) = @entries[[place(store, options), key]] = entry

    private

    def place(store, options)
      [store, (Stores.name_for(store) if store.is_a?(ActiveSupport::Cache::Store)), options.slice(:namespace, :version)]
    end
  end
end
