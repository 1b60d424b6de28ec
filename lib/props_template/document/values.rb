# frozen_string_literal: true

module Props
  # Turns what the native encoder does not know into something that it does.
  module Values
    # Ruby cannot convert from these, but their bytes are often UTF-8.
    UNLABELLED = [Encoding::BINARY, Encoding::US_ASCII].freeze

    # The files that define `as_json` and `xmlschema` for dates and times, each found by another of its methods.
    STOCK_FILES = [
      Process::Status.instance_method(:as_json), ActiveSupport::TimeWithZone.instance_method(:in_time_zone),
      Date.instance_method(:readable_inspect), Time.instance_method(:httpdate)
    ].filter_map { |method| method.source_location&.first }.freeze

    class << self
      # One step towards a core value. The encoder calls again for the result and its parts. A block gives the
      # form of an object whose `as_json` is the object itself.
      def simplify(value, *options)
        return Props.raw(value.json) if defined?(::JSON::Fragment) && ::JSON::Fragment === value
        return plain(value) if stock_container?(value)

        json = value.as_json(*options)
        return json unless json.equal?(value)

        block_given? && !(value in Hash | Array | String | Symbol) ? yield : plain(value)
      rescue SystemStackError => e
        raise circling_in_stock_code?(e) ? CircularValueError : e
      end

      # +value+ as a plain String of valid UTF-8.
      def text(value)
        to_utf8(String.new(value.to_s)).scrub! { |bytes| raise TextError, "#{bytes.b.inspect} is not valid UTF-8" }
      end

      # Of two keys with one name, the later value wins, as in ActiveSupport.
      def stringify_keys(hash) = {}.merge!(hash).transform_keys { |key| text(key) }

      # Whether the date or time class +type+ is still written by Ruby's and ActiveSupport's own methods.
      def stock_as_json?(type)
        %i[as_json xmlschema].all? do |name|
          file, = type.instance_method(name).source_location
          file.nil? || STOCK_FILES.include?(file)
        end
      end

      # The digits of a second that times are written with, or nil unless that is ISO 8601 with at most nine.
      def time_precision
        settings = ActiveSupport::JSON::Encoding
        digits = settings.time_precision
        digits if settings.use_standard_json_time_format && Integer === digits && digits >= 0 && digits <= 9
      end

      private

      # ActiveSupport's `as_json` follows a circle, such as a Struct that holds itself, until the stack ends.
      def circling_in_stock_code?(overflow)
        frames = overflow.backtrace_locations.to_a.first(50)
        frames.size == 50 && frames.all? { |frame| frame.path == STOCK_FILES.first || frame.path.start_with?("<") }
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
