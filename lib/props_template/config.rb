# frozen_string_literal: true

require_relative "keys/key_format"

module Props
  # The settings behind `Props.config`.
  class Config
    FRAGMENT_FORMATS = %i[superglue_v1 superglue_v2].freeze

    # The shape of `fragments!`: `:superglue_v2` or `:superglue_v1`.
    attr_reader :fragment_format

    # How keys are spelled: nil, `:camelize_lower`, `:underscore`, `:dasherize` or a callable.
    attr_reader :key_format

    # Whether the key format also applies to the keys of a Hash that is a value.
    attr_accessor :deep_format_keys

    # Whether attributes of ActiveRecord models are written straight from the database's values.
    attr_accessor :fast_records

    # Whether a mistake in a template raises. Otherwise it is logged once.
    attr_accessor :strict

    attr_reader :key_formatter # :nodoc:

    def initialize
      self.fragment_format = Conflict.stand_in_fragment_format || :superglue_v2
      self.key_format = nil
      self.deep_format_keys = false
      self.fast_records = true
      self.strict = false
    end

    def fragment_format=(format)
      unless FRAGMENT_FORMATS.include?(format)
        raise ArgumentError, "fragment_format must be :superglue_v1 or :superglue_v2, not #{format.inspect}"
      end

      @fragment_format = format
    end

    def key_format=(format)
      unless format.nil? || KeyFormat::NAMED.key?(format) || format.respond_to?(:call)
        names = KeyFormat::NAMED.keys.map(&:inspect).join(", ")
        raise ArgumentError, "key_format must be nil, #{names} or a callable, not #{format.inspect}"
      end

      @key_formatter = format && KeyFormat.for([format])
      @key_format = format
    end
  end
end
