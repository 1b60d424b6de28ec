# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # The part of Walker that follows variables, and what conditions show about them.
    # @api private
    module Variables
      private

      def read(node) = narrowed(node, variable(node.text))

      def variable?(name) = @flow.state.variables.key?(name) || @source.declared(name)

      # A comment has the last word, and a variable's name has it only if nothing else is known.
      def variable(name)
        return Value::BUILDER if name == "@__json" && @dialect.shares_builder?

        value = @source.declared(name) and return value
        value = @flow.state.variables.fetch(name, Value::UNKNOWN)
        return value if Value.writes?(value)
        return guess(name) if value == Value::UNKNOWN || @source.unsteady?(name)

        @source.changes?(name) ? Value.changed(value) : value
      end

      def guess(name) = @scene.calls.guess(name, File.dirname(@source.file.name), @source.calls_on(name))

      # An empty Array or Hash is there to be filled, perhaps by a partial.
      def assign(node)
        value = operand(node.children.first)
        is_empty = value.any? { |it| (it in Value::List[[], _, _]) || (it.is_a?(Value::Dict) && it.pairs.empty?) }
        @flow.assign(node.text, @source.asserted(node) || (is_empty ? Value.changed(value) : value))
      end

      # Runs a block's body with its parameters set to +values+. Its variables end with it.
      def run_block(block, values)
        list, body = block.children
        declared, parameters = list.children.partition { |parameter| parameter.kind == :declared }
        names = declared.map(&:text)
        outer = @flow.state.variables.slice(*names)
        @flow.ensuring(->(_) { forget(names, outer) }) do
          names.each { |name| @flow.assign(name, Value::UNKNOWN) }
          bind(parameters, parameters.size > 1 && values.one? ? parts(values.first, parameters.size) : values)
          @flow.catching(:next) { evaluate(body) }
        end
      end

      def forget(names, outer)
        state = @flow.state
        @flow.state = state.with(variables: state.variables.except(*names).merge(outer),
                                 facts: state.facts.reject { |chain| names.include?(chain.first) })
      end

      def bind(parameters, values)
        parameters.zip(values) do |parameter, value|
          next @flow.assign(parameter.text, value || Value::UNKNOWN) if parameter.kind == :parameter

          bind(parameter.children, parts(value || Value::UNKNOWN, parameter.children.size))
        end
      end

      # What taking +value+ apart gives each of +count+ variables.
      def parts(value, count)
        Array.new(count) do |index|
          Value.map(value) { |option| option.try(:elements)&.fetch(index, Value::NOTHING) || Value::UNKNOWN }
        end
      end

      def narrowed(node, value) = @flow.state.facts.include?(node.chain) ? Value.present(value) : value

      # Runs the block where +condition+ has turned out to be +outcome+.
      def given(condition, outcome)
        @flow.change(facts: @flow.state.facts | not_nil(condition, outcome).compact)
        yield
      end

      # The chains that are not nil when +node+ is +outcome+.
      def not_nil(node, outcome)
        return node.children.flat_map { |side| not_nil(side, outcome) } if node.kind == (outcome ? :and : :or)
        return not_nil_by_call(node, outcome) if node.call? && node.receiver
        return [] unless outcome

        [node.kind == :assign ? [node.text] : node.chain]
      end

      def not_nil_by_call(call, outcome)
        return outcome ? [call.chain, *not_nil(call.receiver, true)] : [] if call.kind == :safe_call

        case [call.text, outcome]
        in ["!", _] then not_nil(call.receiver, !outcome)
        in ["present?", true] | ["nil?" | "blank?", false] then [call.receiver.chain]
        else outcome ? [call.chain] : []
        end
      end
    end
  end
end
