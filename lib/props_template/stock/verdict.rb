# frozen_string_literal: true

require_relative "facts"
require_relative "refusal"
require_relative "stamp"
require_relative "verdict_table"

module Props
  # The outcome of some checks: an answer or a Refusal, and the Facts that it depended on.
  #
  #   Verdict.on(Post, :own_param) { Stock.override(Post, :to_param) }.answer  # => nil
  #
  # The block looked up one method, and that lookup is kept as a fact. The next call only repeats the lookup, and gives
  # the same verdict. Once Post has a `to_param` of its own, the lookup gives another method, and the block runs again.
  #
  # A verdict outlives its document, so its answer must hold nothing of a request.
  # @api private
  class Verdict
    # The verdict on +name+ in the module +subject+. The block reaches it, unless an earlier one still holds.
    #
    # A verdict is confirmed once for each +stamp+. One that is asked for while another is being reached becomes a fact
    # of that one.
    def self.on(subject, topic, name = nil, stamp: nil, &checks)
      outer = Facts.current
      stamp ||= outer&.stamp || Stamp.new
      verdict = VerdictTable.find(subject, topic, name)
      verdict = VerdictTable.keep(subject, topic, name, new(stamp, &checks)) unless verdict&.confirmed?(stamp)
      outer&.add_verdict(verdict)
      verdict
    end

    # One of the two is nil.
    attr_reader :answer, :refusal

    def initialize(stamp, &)
      @stamp = stamp
      @facts = Facts.new(stamp)
      outcome = @facts.gather { Refusal.catching(&) }
      @answer, @refusal = Refusal === outcome ? [nil, outcome] : [outcome, nil]
      @is_lasting = @refusal.nil? || @refusal.lasting?
    end

    # Whether the same checks would give the same outcome now.
    #
    # A question raises a NameError when its method has gone. Any other error that does not come again was a time limit.
    def confirmed?(stamp)
      holds?(stamp)
    rescue NameError
      false
    rescue StandardError
      Refusal === Refusal.catching { holds?(stamp) } ? false : raise
    end

    # The same, but it may raise.
    def holds?(stamp)
      return true if @stamp.equal?(stamp)
      return false unless @is_lasting && @facts.hold?(stamp)

      @stamp = stamp
      true
    end

    # Whether only a patch to a library could change it.
    def only_of_libraries? = @is_lasting && @facts.only_of_libraries?

    # For an answer that has turned out wrong. The refusal stands for as long as the facts do.
    def overturn(refusal)
      @refusal = refusal
      @answer = nil
    end
  end
end
