# frozen_string_literal: true

module Props
  # How many times as fast as the reference a view is, where its samples support a figure.
  # @api private
  class Speed
    FEWEST_SAMPLES = 10

    # The top of the range may be this many times its bottom.
    WIDEST_RANGE = 1.5

    # Each of +ratios+ is the reference's time over ours, for one request.
    def initialize(ratios)
      @ratios = ratios.sort
    end

    def to_s
      return "too few for a speed" if @ratios.size < FEWEST_SAMPLES

      low, high = range
      return "too uneven for a speed" if high > low * WIDEST_RANGE

      format("%<median>.1f times as fast (%<low>.1f to %<high>.1f)", median:, low:, high:)
    end

    private

    def median = (@ratios[(@ratios.size - 1) / 2] + @ratios[@ratios.size / 2]) / 2

    # The samples between which the true median lies, 19 times in 20, however the times are distributed.
    def range
      outside = ((@ratios.size / 2.0) - Math.sqrt(@ratios.size)).floor
      [@ratios[outside], @ratios[-1 - outside]]
    end
  end
end
