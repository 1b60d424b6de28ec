# frozen_string_literal: true

require_relative "stock"

module Props
  # The conditions of a shortcut. The first that fails leaves `Checks.run`, with its cause and its remedy.
  # @api private
  module Checks
    UNKNOWN_RAILS = ["this version of Rails keeps it in a way that is not known", "Upgrade props_template_rs."].freeze

    Refusal = Struct.new(:cause, :remedy)

    # The block's value. If a check fails, +failed+ gets the cause and the remedy, and the value is nil.
    def self.run(failed = nil, &)
      outcome = catch(:plain_way, &)
      return outcome unless Refusal === outcome

      failed&.call(outcome.cause, outcome.remedy)
      nil
    end

    private

    # With no +cause+, this was never a case for the shortcut, and there is nothing to tell.
    def refuse(cause = nil, remedy = nil) = throw(:plain_way, Refusal.new(cause, remedy))

    # For methods that call `super`.
    def expect_stock_throughout(owner, *names) = expect_stock(owner, *names, throughout: true)

    def expect_stock(owner, *names, throughout: false)
      method = Stock.override(owner, *names, throughout:) or return

      refuse("#{Stock.describe(method)} is not Rails' own", "Remove that override, or give it another name.")
    end

    # For checks that many subjects share. They run until they have passed once.
    def expect_once(topic)
      @passed ||= {}.compare_by_identity
      @passed[topic] ||= yield.then { true }
    end
  end
end
