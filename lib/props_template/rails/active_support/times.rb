# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "../../stock/stock"

module Props
  # How ActiveSupport writes dates and times.
  # @api private
  module Times
    # What writes a date or a time.
    FORMATTERS = %i[as_json xmlschema].freeze

    # The file that defines `as_json` for the core classes.
    STOCK_FILES = Process::Status.instance_method(:as_json).source_location.first(1).freeze

    # The time between two changes of the clock. The next document is likely to ask for the last one again.
    Period = Struct.new(:zone, :span, :offset)

    @last_period = nil

    class << self
      # Whether the date or time class +type+ is still written by Ruby's and ActiveSupport's own methods.
      def stock_as_json?(type) = Stock.skippable?(type, *FORMATTERS)

      # The digits of a second that times are written with, or nil unless that is ISO 8601 with at most nine.
      def time_precision
        settings = ActiveSupport::JSON::Encoding
        digits = settings.time_precision
        digits if settings.use_standard_json_time_format && Integer === digits && digits >= 0 && digits <= 9
      end

      # The start, end and offset of the period of +zone+ at a Unix time. The offset of UTC itself is nil.
      def zone_period(zone, seconds)
        return unless zone.instance_of?(ActiveSupport::TimeZone)

        last = @last_period
        last = @last_period = period_at(zone, seconds) unless last&.zone.equal?(zone) && last.span.cover?(seconds)
        [last.span.begin, last.span.end, last.offset]
      end

      private

      def period_at(zone, seconds)
        time = Time.at(seconds).in_time_zone(zone)
        from, to = [time.period.start_transition, time.period.end_transition].map { |change| change&.timestamp_value }
        Period.new(zone, from...to, (time.utc_offset unless time.utc?))
      end
    end
  end
end
