# frozen_string_literal: true

require "timeout"
require_relative "../dependencies"
require_relative "../log"

module Props
  # Why a shortcut does not apply, and what would make it. With no cause, it was never a case for the shortcut.
  # @api private
  class Refusal
    # A time limit raises from another thread, and may use any class. Holding it back until a check has ended tells it
    # from the check's own errors.
    HOLD_BACK_LIMITS = { StandardError => :never }.freeze

    REPORT = "If that is no fault of the application's, report it to props_template_rs, with the log's backtrace."

    # The message of a NoMethodError may spell out a whole object.
    MAX_MESSAGE = 300
    MAX_FRAMES = 20

    class << self
      # The block's value, or else the Refusal that it throws, or one for the error that it raises.
      def catching
        Thread.handle_interrupt(HOLD_BACK_LIMITS) do
          catch(:plain_way) { return yield }
        rescue Timeout::Error
          raise
        rescue StandardError, ScriptError => e
          of_error(e)
        end
      end

      private

      def of_error(error)
        cause = "checking it raised #{error.class}: #{error.message[/.*/].truncate(MAX_MESSAGE)}"
        Log.warn_once([error.class, error.backtrace&.first]) do
          frames = error.backtrace.to_a.first(MAX_FRAMES).map { |frame| "  #{frame}" }
          ["A shortcut takes the plain way, because #{cause}", REPORT, *frames].join("\n")
        end
        new(cause, REPORT, lasting: false)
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
