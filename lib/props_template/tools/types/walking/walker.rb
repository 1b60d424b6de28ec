# frozen_string_literal: true

require_relative "../model/value"
require_relative "calls"
require_relative "conditions"
require_relative "literals"
require_relative "variables"

module Props
  module Types
    # Runs the outline of a view or a method on types instead of values, and so learns what it writes and gives.
    #
    #   total = 0                            # total is 0
    #   items.each { total += 0.5 }          # 0 or a Float, because the block may never run
    #   return unless total.positive?        # one way ends here, with nil
    #   total.round(1)                       # so the whole is a number or nil
    #
    # The Flow keeps the ways apart and joins them. The Host says what `self` is.
    # @api private
    class Walker
      attr_reader :flow, :host, :variables

      def initialize(body, host)
        @body = body
        @host = host
        @flow = host.flow
        @variables = Variables.new(self, body)
        @conditions = Conditions.new(flow)
        @literals = Literals.new(self)
        @calls = Calls.new(self, body, @conditions)
        @operands = 0
      end

      # The Value of the whole body.
      def run = flow.catching(:return, :throw, :next, :break) { evaluate(@body.root) }

      def evaluate(node)
        case node.kind
        when :call, :safe_call then @calls.value(node)
        when :read then @conditions.narrowed(node, variables.value(node.text))
        when :assign then variables.assign(node)
        when :sequence, :nothing then node.children.map { |child| evaluate(child) }.last || Value::NOTHING
        when :lambda then variables.closure(node)
        when :yield then host.yielding(node, spread(node.children))
        else control(node) || @literals.value(node)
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

      # The values of a list of arguments or elements.
      def spread(nodes)
        nodes.flat_map do |node|
          next [operand(node)] unless node.kind == :splat

          value = operand(node.children.first)
          Value.only(value, Value::List)&.elements || [Value.writes?(value) ? Value::WRITER : Value::SPLAT]
        end
      end

      private

      def control(node)
        case node.kind
        when :branch then branch(*node.children)
        when :and, :or then logical(node.kind == :and, *node.children)
        when :loop then repetition(*node.children)
        when :attempt then attempt(*node.children)
        when :ensure then ensuring(*node.children)
        when :jump then flow.leave(node.text.to_sym, jump_value(spread(node.children)))
        when :other then other(node)
        end
      end

      def branch(condition, if_true, if_false)
        operand(condition)
        flow.either(-> { @conditions.given(condition, true) { evaluate(if_true) } },
                    -> { @conditions.given(condition, false) { evaluate(if_false) } })
      end

      # The right side runs if the left is +outcome+.
      def logical(outcome, left, right)
        value = operand(left)
        kept = outcome ? Value.falsy(value) : Value.truthy(value)
        flow.either(-> { @conditions.given(left, !outcome) { kept } },
                    -> { @conditions.given(left, outcome) { evaluate(right) } })
      end

      # `begin … end while` runs its body first, which is one of the ways that this covers.
      def repetition(condition, body)
        flow.catching(:break) do
          flow.repeat do
            flow.either(-> { operand(condition) }, -> { [] })
            flow.either(-> { flow.catching(:next) { evaluate(body) } }, -> { [] })
          end
          Value::UNKNOWN
        end
      end

      def attempt(body, *rescues) = flow.attempt(-> { evaluate(body) }, rescues.map { |it| -> { evaluate(it) } })

      def ensuring(body, last) = flow.ensuring(->(_) { evaluate(last) }) { evaluate(body) }

      def jump_value(values) = values.size > 1 ? @literals.array(values) : Value.argument(values[0] || Value::NOTHING)

      def other(node)
        return variables.take_apart(*node.children) if node.text == "="
        return Value::STRING + Value::NOTHING if node.text == "defined?"
        return super_call(node) if node.text.start_with?("super")

        anything(node, node.children)
      end

      def super_call(node)
        blocks, arguments = node.children.partition { |child| child.kind in :block | :block_pass }
        anything(node, blocks.flat_map(&:children))
        host.super_call(node.text == "super" ? nil : spread(arguments))
      end

      # Each of +parts+ may or may not run.
      def anything(node, parts)
        values = parts.map { |part| flow.either(-> { operand(part) }, -> { [] }) }
        host.escape(node) if values.any? { |value| Value.writes?(value) }
        Value::UNKNOWN
      end
    end
  end
end
