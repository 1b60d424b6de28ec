# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/value"
require_relative "../views/lazy_props"
require_relative "calls"
require_relative "literals"
require_relative "variables"

module Props
  module Types
    # Runs one file's outline on types instead of values, and so learns what it writes.
    # @api private
    class Walker
      include Calls
      include Literals
      include Variables

      def initialize(source, flow, scene)
        @source = source
        @flow = flow
        @scene = scene
        @dialect = scene.dialect(source.file.dialect, flow)
        @operands = 0
        @lazy_paths = []
      end

      # Gives the Flow's state at the file's end.
      def run
        @flow.catching(:return, :throw, :next, :break) { evaluate(@source.root) }
        @flow.change(content: LazyProps.loosen(@flow.state.content, @lazy_paths)) unless @lazy_paths.empty?
        @flow.state
      end

      private

      def evaluate(node)
        case node.kind
        when :call, :safe_call then call(node)
        when :read then read(node)
        when :assign then assign(node)
        when :sequence, :nothing then sequence(node.children)
        when :lambda then lambda_value(node)
        when :yield then yielding(node)
        else control(node) || literal(node)
        end
      end

      # Evaluates a node whose value is used.
      def operand(node)
        @operands += 1
        evaluate(node)
      ensure
        @operands -= 1
      end

      def operand? = @operands.positive?

      def passed_block(node) = node.block&.kind == :block_pass ? operand(node.block.children.first) : []

      def sequence(nodes) = nodes.map { |node| evaluate(node) }.last || Value::NOTHING

      # The keys that it names are written later, so they are loosened at the end of the file.
      def inertia_props(keywords)
        @lazy_paths |= LazyProps.paths(keywords)
        Value::NOTHING
      end

      def control(node)
        case node.kind
        when :branch then branch(*node.children)
        when :and, :or then logical(node.kind == :and, *node.children)
        when :loop then repetition(*node.children)
        when :attempt then attempt(*node.children)
        when :ensure then ensuring(*node.children)
        when :jump then @flow.leave(node.text.to_sym, jump_value(spread(node.children)))
        when :other then other(node)
        end
      end

      def branch(condition, if_true, if_false)
        operand(condition)
        @flow.either(-> { given(condition, true) { evaluate(if_true) } },
                     -> { given(condition, false) { evaluate(if_false) } })
      end

      # The right side runs if the left is +outcome+.
      def logical(outcome, left, right)
        value = operand(left)
        kept = outcome ? falsy(value) : value - [Value::NULL, Value::Literal.new(false)]
        @flow.either(-> { given(left, !outcome) { kept } }, -> { given(left, outcome) { evaluate(right) } })
      end

      # A record that is known only by its name may be missing.
      def falsy(value)
        Value.map(value) do |option|
          case option
          in Value::Literal[nil | false] then [option]
          in :boolean then Value.literal(false)
          in :unknown then Value::NOTHING + Value.literal(false)
          in Value::Record[_, :guessed] | Value::List[_, :guessed, _] then Value::NOTHING
          else []
          end
        end
      end

      # `begin … end while` runs its body first, which is one of the ways that this covers.
      def repetition(condition, body)
        @flow.catching(:break) do
          @flow.repeat do
            @flow.either(-> { operand(condition) }, -> { [] })
            @flow.either(-> { @flow.catching(:next) { evaluate(body) } }, -> { [] })
          end
          Value::UNKNOWN
        end
      end

      def attempt(body, *rescues) = @flow.attempt(-> { evaluate(body) }, rescues.map { |it| -> { evaluate(it) } })

      def ensuring(body, last) = @flow.ensuring(->(_) { evaluate(last) }) { evaluate(body) }

      def jump_value(values) = values.size > 1 ? Value::UNKNOWN : values.fetch(0, Value::NOTHING)

      def other(node)
        values = node.children.map { |child| @flow.either(-> { operand(child) }, -> { [] }) }
        return Value::UNKNOWN if values.none? { |value| Value.writes?(value) }

        @dialect.escape(Shape::Place.new(@source.file.path, node.line))
        Value::UNKNOWN
      end

      # In a props layout, `yield` and `yield json` write the view in place.
      def yielding(node)
        place = Shape::Place.new(@source.file.path, node.line)
        if @dialect.shares_builder? && spread(node.children).all?(Value::BUILDER)
          @scene.page(@flow, place) { @dialect.escape(place) }
        end
        Value::UNKNOWN
      end
    end
  end
end
