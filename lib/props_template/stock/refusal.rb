# frozen_string_literal: true

require "timeout"

module Props
  # Why a shortcut does not apply, and what would make it. With no cause, it was never a case for the shortcut.
  # @api private
  class Refusal
    # A time limit raises from another thread, and may use any class. Holding it back until a check has ended tells it
    # from the check's own errors.
    HOLD_BACK_LIMITS = { StandardError => :never }.freeze

    class << self
      # The block's value, or else the Refusal that it throws, or one for the error that it raises.
      def catching
        Thread.handle_interrupt(HOLD_BACK_LIMITS) do
          catch(:plain_way) { return yield }
        rescue Timeout::Error
          raise
        rescue StandardError, ScriptError => e
          new("checking it raised #{e.class}", "Report this to props_template_rs.", lasting: false)
        end
      end
    end

    attr_reader :cause, :remedy

    def initialize(cause = nil, remedy = nil, lasting: true)
      @cause = cause
      @remedy = remedy
      @is_lasting = lasting
    end

    # An error, such as a lost connection, may be gone by the next document.
    def lasting? = @is_lasting

    # Leaves the nearest `Refusal.catching`.
    def throw! = throw(:plain_way, self)
  end
end
