# frozen_string_literal: true

require_relative "facts"
require_relative "refusal"

module Props
  # The outcome of some checks: an answer or a Refusal, and the Facts that it depended on.
  #
  # A verdict outlives its document, and is confirmed before each later use. It is kept on the class that it is about,
  # so a reloaded class takes its verdicts with it. Its answer must hold nothing of a request.
  # @api private
  class Verdict
    # Names may come from data, so a full table starts afresh.
    CAPACITY = 1024

    # A copy of a class gets the instance variables of the original, and must not take its verdicts.
    Shelf = Struct.new(:subject, :topics)

    class << self
      # The verdict on +name+ in the module +subject+. The block reaches it, unless an earlier one still holds.
      #
      # A verdict is confirmed once for each +stamp+, which is any object that stands for one document. With none, it
      # is confirmed each time. One that is asked for while another is being reached becomes a fact of that one.
      def on(subject, topic, name = nil, stamp: nil, &checks)
        outer = Facts.current
        stamp ||= outer&.stamp
        known = table(subject, topic)
        verdict = known[name]
        unless verdict&.confirmed?(stamp)
          known.clear if known.size >= CAPACITY
          verdict = known[name] = new(stamp, &checks)
        end
        verdict.join(outer) if outer
        verdict
      end

      private

      def table(subject, topic)
        shelf = subject.instance_variable_get(:@_props_template_verdicts)
        unless shelf&.subject.equal?(subject)
          shelf = Shelf.new(subject, {})
          subject.instance_variable_set(:@_props_template_verdicts, shelf) unless subject.frozen?
        end
        shelf.topics[topic] ||= {}
      end
    end

    # One of the two is nil.
    attr_reader :answer, :refusal

    def initialize(stamp, &)
      @stamp = stamp
      @facts = Facts.new(stamp)
      outcome = @facts.gather { Refusal.catching(&) }
      @answer, @refusal = Refusal === outcome ? [nil, outcome] : [outcome, nil]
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
      return true if stamp && @stamp.equal?(stamp)
      return false unless (@refusal.nil? || @refusal.lasting?) && @facts.hold?(stamp)

      @stamp = stamp
      true
    end

    # Makes the verdict that +facts+ belong to depend on this one.
    def join(facts) = @refusal ? facts.add(self) : facts.add_verdict(self, @facts)

    # For an answer that has turned out wrong. The refusal stands for as long as the facts do.
    def overturn(refusal)
      @refusal = refusal
      @answer = nil
    end
  end
end
