# frozen_string_literal: true

require_relative "method_facts"

module Props
  # What a Verdict depended on: questions that were put to classes and settings, with the answers that they gave.
  #
  # A fact holds no block, so that it cannot keep a request's view alive.
  # @api private
  class Facts
    NOTHING = Object.new.freeze

    # A new object of these kinds is the same answer if it is equal. Any other must be the very object.
    BY_VALUE = [UnboundMethod, String, Array, Numeric].freeze

    # One question and its answer.
    class Fact
      def initialize(receiver, question, argument)
        @receiver = receiver
        @question = question
        @argument = argument
        @answer = ask
        @is_by_value = BY_VALUE.any? { |kind| kind === @answer } # rubocop:disable Style/CaseEquality
        @answer = @answer.dup if String === @answer || Array === @answer
      end

      attr_reader :answer

      def ==(other) = Fact === other && identity == other.identity

      def holds?(_stamp) = @is_by_value ? @answer == ask : @answer.equal?(ask)

      protected

      def identity = [@receiver.__id__, @question, @argument]

      private

      def ask = NOTHING.equal?(@argument) ? @receiver.__send__(@question) : @receiver.__send__(@question, @argument)
    end

    class << self
      # The facts of the verdict that is being reached, or nil.
      def current = Thread.current[:props_template_facts]

      # Gives the answer of +receiver+ to +question+. A verdict that is being reached will last while that stays.
      def ask(receiver, question, argument = NOTHING)
        fact = Fact.new(receiver, question, argument)
        current&.add(fact)
        fact.answer
      end

      # The same for an answer that depends only on the methods of +type+ and its ancestors, and not on whether they
      # are public: Ruby does not report `private`.
      def ask_about(type, receiver, question, argument = NOTHING)
        fact = Fact.new(receiver, question, argument)
        current&.of_methods&.add(fact, type)
        fact.answer
      end
    end

    attr_reader :stamp, :of_methods

    def initialize(stamp)
      @stamp = stamp
      @all = []
      @of_methods = MethodFacts.new
    end

    # Runs the block, and takes in what it asks.
    def gather
      outer = Facts.current
      Thread.current[:props_template_facts] = self
      yield
    ensure
      Thread.current[:props_template_facts] = outer
    end

    def add(fact) = @all.include?(fact) || @all.push(fact)

    # Depends on +verdict+, whose facts are +facts+. If those are all about methods, it need not be asked by itself.
    def add_verdict(verdict, facts) = facts.only_of_methods? ? @of_methods.concat(facts.of_methods) : add(verdict)

    def only_of_methods? = @all.empty?

    # It runs for each attribute of each document, where a block would cost as much as the facts.
    def hold?(stamp)
      index = 0
      index += 1 while index < @all.size && @all[index].holds?(stamp)
      index == @all.size && @of_methods.hold?
    end
  end
end
