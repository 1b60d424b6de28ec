# frozen_string_literal: true

require_relative "../model/definition"
require_relative "../model/shape"

module Props
  module Types
    # Remembers what each file does to each state that it starts in, and gives a partial's type its Definition.
    #
    # A partial that reaches itself again in the same state is taken to write a reference to its own type.
    # @api private
    class Runs
      # A run that has not ended. +assumed+ is the state that a recursive call is taken to end in.
      Running = Struct.new(:definition, :assumed, :is_recursive)

      # A partial that keeps reaching itself in new states is given up on at this depth.
      MAX_RECURSION = 3

      def initialize
        @done = {}
        @running = {}
        @definitions = {}
        @callers = {}
        @controller_uses = 0
      end

      # The distinct types that +file+ has had as the whole content of a node.
      def definitions(file) = @definitions.fetch(file, [])

      # The variables that +file+ was first rendered with, or nil.
      def first_variables(file) = @callers[file]

      # Notes that the runs under way hold only for this controller.
      def use_controller = @controller_uses += 1

      # The state after +file+, which the block works out from +entry+. Gives nil for a recursion that does not settle.
      def call(file, entry, lookup, &)
        key = [file, entry, lookup.folders]
        @callers[file] ||= entry.variables
        @done.fetch(key) do
          own = @done[[key, lookup]] and return own.tap { use_controller }
          running = @running[key] and return running.tap { _1.is_recursive = true }.assumed
          return if @running.count { |(other), _| other == file } >= MAX_RECURSION

          uses = @controller_uses
          state = run(key, file, entry, &)
          @done[uses == @controller_uses ? key : [key, lookup]] = state
        end
      end

      private

      def run(key, file, entry, &)
        definition = Definition.new(file)
        running = @running[key] = Running.new(definition, entry.with(content: Shape::Reference.new(definition)), false)
        state = settle(running, &)
        running.is_recursive || entry.content == Shape::BLANK ? named(state, running) : state
      ensure
        @running.delete(key)
      end

      # What was learnt under an assumption that proves too narrow is forgotten.
      def settle(running)
        loop do
          count = @done.size
          definitions = @definitions.dup
          state = yield
          wider = widened(running.assumed, state)
          return state if !running.is_recursive || wider == running.assumed

          running.assumed = wider
          @done = @done.first(count).to_h
          @definitions = definitions
        end
      end

      def widened(assumed, state)
        blank = Shape.may_be?(state.content, Shape::BLANK) ? Shape::BLANK : Shape::NEVER
        assumed.with(content: Shape.union(assumed.content, blank), style: assumed.style.join(state.style))
      end

      def named(state, running)
        shape = Shape.without(state.content, Shape::BLANK)
        definition = running.definition
        definition.shape = circular?(shape, definition) ? Shape::UNKNOWN : shape
        return state if shape == Shape::NEVER && !running.is_recursive

        blank = Shape.may_be?(state.content, Shape::BLANK) ? Shape::BLANK : Shape::NEVER
        state.with(content: Shape.union(Shape::Reference.new(distinct(definition, running)), blank))
      end

      def distinct(definition, running)
        known = definitions(definition.file)
        same = known.find { |other| other.shape == definition.shape } unless running.is_recursive
        same || definition.tap { @definitions[definition.file] = [*known, definition] }
      end

      # A type may hold itself, but it cannot be itself.
      def circular?(shape, definition)
        Shape.options(shape).grep(Shape::Reference).map(&:definition).any? do |other|
          other.equal?(definition) || (other.shape && circular?(other.shape, definition))
        end
      end
    end
  end
end
