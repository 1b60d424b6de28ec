# frozen_string_literal: true

require_relative "../../dependencies"

module Props
  # How ActiveSupport writes dates and times.
  # @api private
  module Times
    # The files that define `as_json` and `xmlschema` for dates and times, each found by another of its methods.
    STOCK_FILES = [
      Process::Status.instance_method(:as_json), ActiveSupport::TimeWithZone.instance_method(:in_time_zone),
      Date.instance_method(:readable_inspect), Time.instance_method(:httpdate)
    ].filter_map { |method| method.source_location&.first }.freeze

    class << self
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

      # The start, end and offset of the period of +zone+ at a Unix time. The offset of UTC itself is nil.
      def zone_period(zone, seconds)
        return unless zone.instance_of?(ActiveSupport::TimeZone)

        time = Time.at(seconds).in_time_zone(zone)
        changes = [time.period.start_transition, time.period.end_transition]
        [*changes.map { |change| change&.timestamp_value }, (time.utc_offset unless time.utc?)]
      end
    end
  end
end
