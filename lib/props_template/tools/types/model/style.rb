# frozen_string_literal: true

module Props
  module Types
    # How keys and nil are written at one point of a view. Each part is :unknown if it depends on the way there.
    # @api private
    class Style
      PARTS = %i[key_format is_deep ignores_nil].freeze

      attr_reader(*PARTS)

      def initialize(key_format:, is_deep:, ignores_nil:)
        @key_format = key_format
        @is_deep = is_deep
        @ignores_nil = ignores_nil
        freeze
      end

      PLAIN = new(key_format: nil, is_deep: false, ignores_nil: false)

      def to_h = { key_format:, is_deep:, ignores_nil: }

      def with(**changes) = Style.new(**to_h, **changes)

      def join(other) = Style.new(**to_h.merge(other.to_h) { |_, mine, theirs| mine == theirs ? mine : :unknown })

      # How the key +name+ is spelled, or nil if that is not known. A computed name may be given as a Regexp.
      def key(name)
        return if name.nil? || key_format == :unknown
        return (name unless key_format) if name.is_a?(Regexp)

        key_format ? key_format.call(name).to_s : name
      end

      # The same for a key of a Hash that is a value.
      def inner_key(name)
        return name unless is_deep

        key(name).then { |spelled| spelled if is_deep == true || spelled == name }
      end

      def ==(other) = other.is_a?(Style) && to_h == other.to_h
      alias eql? ==

      def hash = to_h.hash
    end
  end
end
