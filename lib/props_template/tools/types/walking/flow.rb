# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # Follows every way through one file at once. Where ways meet, their states are joined.
    # @api private
    class Flow
      # A way that has left the code early. +kind+ is :next, :break, :return, :throw or :raise.
      Exit = Struct.new(:kind, :state, :value)

      # A loop whose state still grows after this many rounds is given up on.
      ROUNDS = 6

      attr_accessor :state

      def initialize(state)
        @state = state
        @exits = []
        @attempts = 0
      end

      def change(**changes)
        may_raise
        @state = @state.with(**changes)
      end

      def attempting? = @attempts.positive?

      def assign(name, value)
        facts = state.facts.reject { |chain| chain.first == name }
        change(variables: state.variables.merge(name => value), facts:)
        value
      end

      # Runs each of +ways+ from the present state. Gives the union of their values.
      def either(*ways)
        start = state
        ends = ways.map do |way|
          @state = start
          Exit.new(:next, nil, way.call).tap { |it| it.state = state }
        end
        @state = start.with(content: Shape::NEVER)
        arrive(ends, [])
      end

      # Runs the block any number of times.
      def repeat
        (1..).each do |round|
          before = state
          yield
          @state = before.join(state)
          break if state == before || round > ROUNDS + 1

          give_up(before) if round >= ROUNDS
        end
      end

      def leave(kind, value)
        @exits << Exit.new(kind, state, value)
        @state = state.with(content: Shape::NEVER)
        []
      end

      # Runs the block, at whose end the exits of +kinds+ arrive. Gives its value or theirs.
      def catching(*kinds, &)
        value, exits = with_exits(&)
        caught, passing = exits.partition { |it| kinds.include?(it.kind) }
        @exits.concat(passing)
        arrive(caught, value)
      end

      # Runs +body+, and then one of +rescues+ from each point at which it may have raised.
      def attempt(body, rescues)
        @attempts += 1
        value, exits = with_exits { body.call.tap { may_raise } }
        @attempts -= 1
        @exits.concat(exits)
        raised = exits.select { |it| it.kind == :raise }.map(&:state).reduce(state, :join)
        either(-> { value }, *rescues.map { |way| -> { (@state = raised) && way.call } })
      end

      # Runs the block, and then +finish+ on each way out of it, with the kind of that exit or nil.
      def ensuring(finish, &)
        value, exits = with_exits(&)
        last = state
        exits.each do |exit|
          @state = exit.state
          finish.call(exit.kind)
          @exits << Exit.new(exit.kind, state, exit.value)
        end
        @state = last
        finish.call(nil)
        value
      end

      private

      def may_raise
        @exits << Exit.new(:raise, state, []) if attempting? && state.reached?
      end

      def with_exits
        start = @exits.size
        [yield, @exits.slice!(start..).uniq]
      end

      def arrive(exits, value)
        values = exits.select { |it| it.state.reached? }.map(&:value)
        values.unshift(value) if state.reached?
        @state = exits.map(&:state).reduce(state, :join)
        Value.union(*values)
      end

      def give_up(before)
        variables = state.variables.to_h do |name, value|
          [name, value == before.variables[name] ? value : Value::UNKNOWN]
        end
        content = state.content == before.content ? state.content : Shape.union(state.content, Shape::UNKNOWN)
        @state = state.with(variables:, content:)
      end
    end
  end
end
