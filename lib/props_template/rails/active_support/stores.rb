# frozen_string_literal: true

require "active_support/cache"
require "active_support/notifications"

module Props
  # The parts of Rails' cache stores that are not public API.
  # @api private
  module Stores
    @deletions = 0

    class << self
      # A number that changes whenever this process deletes from a store.
      def deletions
        @subscription ||= ActiveSupport::Notifications.subscribe(/\Acache_delete\w*\.active_support\z/) do |*|
          @deletions += 1
        end
        @deletions
      end

      # What +store+ would now put before a key, or nil.
      def namespace(store)
        namespace = store.options&.[](:namespace)
        namespace.call.dup if namespace.respond_to?(:call)
      end

      # A store keeps a copy of each entry until the request ends, unless it is read and written inside this block.
      def without_local_cache(store, &)
        store.respond_to?(:bypass_local_cache, true) ? store.__send__(:bypass_local_cache, &) : yield
      end
    end
  end
end
