# frozen_string_literal: true

require_relative "key_formats"
require_relative "original"

module Props
  module Jbuilder
    # The style that a view starts with: what was set here, or else on the jbuilder gem.
    # @api private
    module Defaults
      class << self
        attr_writer :key_format, :ignore_nil, :deep_format_keys

        def key_format = @key_format || Original.setting(:@@key_formatter)&.then { |it| KeyFormats.adapt(it) }

        def ignore_nil = @ignore_nil || Original.setting(:@@ignore_nil)

        def deep_format_keys = @deep_format_keys || Original.setting(:@@deep_format_keys)
      end
    end
  end
end
