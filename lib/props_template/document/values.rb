# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../errors"
require_relative "../native"
require_relative "../rails/active_support/times"

module Props
  # Turns what the native encoder does not know into something that it does.
  # @api private
  module Values
    # Ruby cannot convert from these, but their bytes are often UTF-8.
    UNLABELLED = [Encoding::BINARY, Encoding::US_ASCII].freeze

    class << self
      # One step towards a core value. The encoder calls again for the result and its parts. A block gives the
      # form of an object whose `as_json` is the object itself.
      def simplify(value, *options)
        return raw(value.json) if defined?(::JSON::Fragment) && ::JSON::Fragment === value
        return plain(value) if stock_container?(value)

        json = value.as_json(*options)
        return json unless json.equal?(value)

        block_given? ? yield : plain(value)
      rescue SystemStackError => e
        raise circling_in_stock_code?(e) ? CircularValueError : e
      end

      # What `Props.raw` gives.
      def raw(json)
        raise BadArgument, "Props.raw takes JSON in a String, not #{json.class}" unless json.is_a?(String)

        Native::Raw.parse(text(json))
      rescue EncodingError => e
        raise BadArgument, "not JSON text: #{e.message}"
      end

      # +value+ as a plain String of valid UTF-8.
      def text(value)
        copy = String.new(value.to_s)
        to_utf8(copy).scrub! { |bytes| raise TextError, "#{bytes.b.inspect} is not valid UTF-8" }
      end

      # Of two keys with one name, the later value wins, as in ActiveSupport.
      def stringify_keys(hash) = {}.merge!(hash).transform_keys { |key| text(key) }

      private

      # ActiveSupport's `as_json` follows a circle, such as a Struct that holds itself, until the stack ends.
      def circling_in_stock_code?(overflow)
        frames = overflow.backtrace_locations.to_a.first(50)
        frames.size == 50 && frames.all? { |frame| frame.path.start_with?(Times::STOCK_FILES.first, "<") }
      end

      def to_utf8(string)
        UNLABELLED.include?(string.encoding) ? string.force_encoding(Encoding::UTF_8) : string.encode!(Encoding::UTF_8)
      rescue EncodingError => e
        raise TextError, e.message
      end

      # Such as a HashWithIndifferentAccess. Walking it here keeps raw JSON and error paths intact.
      def stock_container?(value)
        (Hash === value || Array === value) && [Hash, Array].include?(value.method(:as_json).owner)
      end

      def plain(value)
        case value
        when Hash then {}.merge!(value)
        when Array then Array.new(value)
        else text(value)
        end
      end
    end
  end
end
