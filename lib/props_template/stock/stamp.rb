# frozen_string_literal: true

module Props
  # Stands for one document, so that a Verdict is confirmed once for each.
  #
  # A page of one record depends on some 300 methods inside Rails, and looking them all up takes as long as Jbuilder's
  # whole view. So those facts are confirmed once for each +period+. That is the stamp itself, except in a production
  # application that does not reload. There, documents share a period until a file is loaded or a second has passed.
  # @api private
  class Stamp
    PERIOD_SECONDS = 1.0

    Period = Struct.new(:ends_at, :loaded_files)

    @shares_periods = false
    @period = nil

    class << self
      attr_writer :shares_periods

      # nil if each document is to have its own.
      def shared_period
        return unless @shares_periods

        now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
        period = @period
        return period if period && now < period.ends_at && period.loaded_files == $LOADED_FEATURES.size

        @period = Period.new(now + PERIOD_SECONDS, $LOADED_FEATURES.size)
      end
    end

    attr_reader :period

    def initialize
      @period = Stamp.shared_period || self
    end
  end
end
