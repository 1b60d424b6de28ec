# frozen_string_literal: true

require_relative "../config"
require_relative "../key_format"
require_relative "../stock/stock"

module Props
  # The two methods that an application may override on `Props::BaseWithExtensions` to respell keys.
  module KeyHooks
    # A builder's overrides, as a key format. They may depend on anything, so no answer is remembered.
    class Override
      def initialize(builder)
        @builder = builder
      end

      def call(key) = @builder.__send__(:format_key, key)

      def stable? = false

      def fingerprint
        hooks = %i[format_key key_format].map { |name| KeyFormat.fingerprint_of(@builder.method(name)) }
        ActiveSupport::Digest.hexdigest([*hooks, Props.config.key_formatter&.fingerprint].join(","))
      end
    end

    # The key format that +builder+ starts a document with, or nil for none.
    def self.format_for(builder)
      is_stock = Stock.methods_of?(Stock.owner_of(builder), :format_key, :key_format)
      is_stock ? Props.config.key_formatter : Override.new(builder)
    end

    def format_key(key) = key_format(key)

    def key_format(key) = Props.config.key_formatter&.call(key.to_s) || key.to_s
  end
end
