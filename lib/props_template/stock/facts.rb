# frozen_string_literal: true

require_relative "libraries"

module Props
  # What a Verdict depended on: questions that were put to classes and settings, with the answers that they gave.
  #
  # A fact holds no block, so that it cannot keep a request's view alive.
  # @api private
  class Facts
    NOTHING = Object.new.freeze

    # One question and its answer.
    class Fact
      # A new object of these kinds is the same answer if it is equal. Any other must be the very object.
      BY_VALUE = [UnboundMethod, String, Numeric].freeze

      # A +question+ that takes no argument has NOTHING for one.
      def self.for(receiver, question, argument)
        answer = NOTHING.equal?(argument) ? receiver.__send__(question) : receiver.__send__(question, argument)
        (Array === answer ? ListFact : self).new(receiver, question, argument, answer)
      end

      def initialize(receiver, question, argument, answer)
        @receiver = receiver
        @question = question
        @argument = argument
        @answer = String === answer || Array === answer ? answer.dup : answer
        @is_by_value = BY_VALUE.any? { |kind| kind === answer } # rubocop:disable Style/CaseEquality
      end

      attr_reader :answer

      def ==(other) = Fact === other && identity == other.identity

      def holds?(_stamp) = @is_by_value ? @answer == ask : @answer.equal?(ask)

      protected

      def identity = [@receiver.__id__, @question, @argument]

      private

      def ask = NOTHING.equal?(@argument) ? @receiver.__send__(@question) : @receiver.__send__(@question, @argument)
    end

    # The answer is an Array, which is the same if it has the very same elements. Two of Rails' types may be equal, and
    # yet cast differently.
    class ListFact < Fact
      def holds?(_stamp)
        list = ask
        return false unless Array === list && list.size == @answer.size

        index = 0
        index += 1 while index < list.size && list[index].equal?(@answer[index])
        index == list.size
      end
    end

    class << self
      # The facts of the verdict that is being reached, or nil.
      def current = Thread.current[:props_template_facts]

      # Gives the answer of +receiver+ to +question+. A verdict that is being reached will last while that stays.
      def ask(receiver, question, argument = NOTHING) = ask_about(nil, receiver, question, argument)

      # The same for an answer that depends only on the methods of +type+ and its ancestors.
      def ask_about(type, receiver, question, argument = NOTHING)
        fact = Fact.for(receiver, question, argument)
        current&.add(fact, of_library: !type.nil? && Libraries.module?(type))
        fact.answer
      end
    end

    attr_reader :stamp

    def initialize(stamp)
      @stamp = stamp
      @period = stamp.period
      @of_application = []
      @of_libraries = []
    end

    # Runs the block, and takes in what it asks.
    def gather
      outer = Facts.current
      Thread.current[:props_template_facts] = self
      yield
    ensure
      Thread.current[:props_template_facts] = outer
    end

    def add(fact, of_library: false)
      facts = of_library ? @of_libraries : @of_application
      facts << fact unless facts.include?(fact)
    end

    def add_verdict(verdict) = add(verdict, of_library: verdict.only_of_libraries?)

    def only_of_libraries? = @of_application.empty?

    # The application's classes and settings are asked for each +stamp+, and the libraries once in its period.
    def hold?(stamp)
      return false unless all_hold?(@of_application, stamp)
      return true if @period.equal?(stamp.period)
      return false unless all_hold?(@of_libraries, stamp)

      @period = stamp.period
      true
    end

    private

    # It runs for each attribute of each document, where a block would cost as much as the facts.
    def all_hold?(facts, stamp)
      index = 0
      index += 1 while index < facts.size && facts[index].holds?(stamp)
      index == facts.size
    end
  end
end
