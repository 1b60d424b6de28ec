# frozen_string_literal: true

require_relative "facts"
require_relative "refusal"
require_relative "stock"
require_relative "verdict"

module Props
  # The conditions of a shortcut. The first that fails leaves `Checks.run` or `Verdict.on`, with a cause and a remedy.
  # @api private
  module Checks
    UNKNOWN_RAILS = ["this version of Rails keeps it in a way that is not known", "Upgrade props_template_rs."].freeze

    # The block's value. If a check fails or raises, +failed+ gets the cause and the remedy, and the value is nil.
    def self.run(failed = nil, &)
      outcome = Refusal.catching(&)
      return outcome unless Refusal === outcome

      failed&.call(outcome.cause, outcome.remedy)
      nil
    end

    private

    # With no +cause+, this was never a case for the shortcut, and there is nothing to tell.
    def refuse(cause = nil, remedy = nil) = Refusal.new(cause, remedy).throw!

    # Gives the answer of +receiver+ to +question+, on which the verdict then depends.
    def rely_on(receiver, question, *argument) = Facts.ask(receiver, question, *argument)

    def expect_stock(type, *names)
      method = Stock.override(type, *names)
      refuse_override(method) if method
    end

    def refuse_override(method) = refuse("#{Stock.describe(method)} is not Rails' own")

    # Gives the block's value. It is for checks that many verdicts share, which are then confirmed once for all.
    def shared(subject, topic, name = nil, &)
      verdict = Verdict.on(subject, topic, name, &)
      verdict.refusal&.throw!
      verdict.answer
    end
  end
end
