# frozen_string_literal: true

require_relative "nodes/lambda"
require_relative "option_check"

module Props
  # A node's `cache:` option: a key, or the parts of one and then a Hash.
  # @api private
  module CacheOption
    NO_OPTIONS = {}.freeze

    # What Rails' stores and its `cache` helper take. Any other entry of the last Hash is part of the key.
    STORE_OPTIONS = %i[
      coder compress compress_threshold compressor expire_in expired_in expires_at expires_in force max_key_size
      namespace race_condition_ttl raw serializer skip_digest skip_nil unless_exist version
    ].freeze

    ITSELF = ->(item) { item }

    class << self
      # The option of a node, which for a collection may also be `cached: true` or `cached:` and a lambda.
      def of(options, element)
        cached = options[:cached] if element
        options[:cache] || (cached && (cached.is_a?(Proc) ? cached : ITSELF))
      end

      # The key, which is a lambda if any of its parts is, and the store options.
      def read(option)
        return [option, NO_OPTIONS] unless option.is_a?(Array)

        parts, options = option.size > 1 && option.last.is_a?(Hash) ? split(*option) : [option, NO_OPTIONS]
        key = parts.size == 1 ? parts.first : parts
        [key.is_a?(Array) && lambda_in?(key) ? ->(item) { resolve(key, item) } : key, options]
      end

      private

      def split(*parts, last)
        options, rest = last.partition { |name, _| STORE_OPTIONS.include?(name) }.map(&:to_h)
        OptionCheck.cache_key(rest)
        [rest.empty? ? parts : parts << rest, options]
      end

      def lambda_in?(part) = part.is_a?(Proc) || (part.instance_of?(Array) && part.any? { |it| lambda_in?(it) })

      # As for a lone lambda, nil or false from one of them skips the cache.
      def resolve(parts, item)
        parts.map do |part|
          next part unless lambda_in?(part)

          (part.is_a?(Proc) ? Lambda.resolve(part, item) : resolve(part, item)) or break
        end
      end
    end
  end
end
