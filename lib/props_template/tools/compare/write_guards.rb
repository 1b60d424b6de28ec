# frozen_string_literal: true

require "active_support/cache"
require_relative "sandbox"

module Props
  # Keeps a render in a Sandbox from changing what other requests can read. Outside one, each guard only calls `super`.
  # @api private
  module WriteGuards
    # A store answers as if it had done the write. `fetch` and `fetch_multi` write through these methods too.
    module Store
      def write(...) = Sandbox.current ? true : super

      def write_multi(...) = Sandbox.current ? true : super

      def delete(...) = Sandbox.current ? true : super

      def delete_multi(...) = Sandbox.current ? 0 : super

      def delete_matched(...) = Sandbox.current ? nil : super

      def clear(...) = Sandbox.current ? nil : super

      def increment(...) = Sandbox.current ? WriteGuards.counter(self, ...) : super

      def decrement(...) = Sandbox.current ? WriteGuards.counter(self, ...) : super
    end

    # A statement that writes raises ActiveRecord::ReadOnlyError, and never reaches the database.
    module Connection
      def preventing_writes? = Sandbox.current ? true : super
    end

    # The job is not enqueued.
    module Job
      def enqueue(...) = Sandbox.current ? self : super
    end

    # This way of enqueuing goes round each job's own method.
    module Jobs
      def perform_all_later(...) = Sandbox.current ? nil : super
    end

    class << self
      # A store's class may define these methods anew, so each class gets a guard of its own.
      def install(view)
        @types ||= guard_libraries
        stores = [::Rails.try(:cache), view.controller.try(:cache_store), ActionView::PartialRenderer.collection_cache]
        @types |= guard_stores(stores.grep(ActiveSupport::Cache::Store).map(&:class) - @types)
      end

      # What the counter was left at by the first render, which is what that render saw.
      def counter(store, name, _amount = 1, options = nil, **keywords)
        store.read(name, (options || keywords).slice(:namespace).merge(raw: true))&.to_i
      end

      def refusal?(error) = defined?(::ActiveRecord::ReadOnlyError) ? ::ActiveRecord::ReadOnlyError === error : false

      private

      # Gives the classes of store that are guarded.
      def guard_libraries
        ActiveSupport.on_load(:active_record) { ActiveRecord::ConnectionAdapters::AbstractAdapter.prepend(Connection) }
        ActiveSupport.on_load(:active_job) do
          prepend Job
          ActiveJob.singleton_class.prepend(Jobs) if ActiveJob.respond_to?(:perform_all_later)
        end
        guard_stores([*ActiveSupport::Cache::Store.descendants, ActiveSupport::Cache::Store])
      end

      def guard_stores(types) = types.each { |type| type.prepend(Store) }
    end
  end
end
