# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # What `cached:` on a collection means to the running Rails. The jbuilder gem hands it over as it is.
  # @api private
  module CachedOption
    # The releases that read `cached: { expires_in: }`.
    WITH_EXPIRY = [Gem::Requirement.new("~> 8.0.5"), Gem::Requirement.new(">= 8.1.3")].freeze

    NONE = {}.freeze

    class << self
      # Rails takes this store from the controllers' setting as it starts. It need not be `Rails.cache`.
      def store = ActionView::PartialRenderer.collection_cache

      # An API controller has no such setting unless the application gives it one.
      def applies?(controller) = controller.respond_to?(:perform_caching) && controller.perform_caching

      # The callable that gives each item's key, or nil if the item is its own key.
      def key_maker(cached)
        maker = cached.is_a?(Hash) && reads_key? ? cached[:key] : cached
        maker if maker.respond_to?(:call)
      end

      def store_options(cached) = cached.is_a?(Hash) && reads_expiry? ? cached.slice(:expires_in) : NONE

      private

      def reads_key? = ActionView::PartialRenderer.private_method_defined?(:callable_cache_key)

      def reads_expiry? = WITH_EXPIRY.any? { |releases| releases.satisfied_by?(ActionView.gem_version) }
    end
  end
end
