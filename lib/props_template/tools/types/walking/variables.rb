# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # Follows the variables of one Body through a Flow.
    # @api private
    class Variables
      def initialize(walker, body)
        @walker = walker
        @flow = walker.flow
        @host = walker.host
        @body = body
      end

      # A partial's local looks like a call.
      def known?(name) = @flow.state.variables.key?(name) || @host.declares?(name)

      def value(name)
        held = @flow.state.variable(name)
        held = Value::UNKNOWN if @body.unsteady?(name) && !Value.writes?(held)
        value = @host.variable(name, held)
        @body.changes?(name) && !@host.declares?(name) ? Value.changed(value) : value
      end

      def assign(node)
        @flow.assign(node.text, @host.assigned(node) { |expression| to_be_filled(@walker.operand(expression)) })
      end

      # `a, b = source`
      def take_apart(*targets, source)
        value = @walker.operand(source)
        @host.escape(source) if Value.writes?(value)
        targets.zip(parts(value, targets.size)) do |target, part|
          next @walker.operand(target) unless target.kind == :assign

          @flow.assign(target.text, @host.assigned(target) { to_be_filled(part) })
        end
        Value::UNKNOWN
      end

      # A lambda is not followed. One that names the builder may write anything, wherever it is used.
      def closure(node)
        writes = node.nodes.any? { |it| it.kind == :read && Value.writes?(@flow.state.variable(it.text)) }
        writes ? Value::WRITER : Value::UNKNOWN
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
          @flow.catching(:next) { @walker.evaluate(body) }
        end
      end

      private

      # An empty Array or Hash is there to be filled, perhaps by a partial or another method.
      def to_be_filled(value)
        is_empty = value.any? { |it| (it in Value::List[[], _, _]) || (it in Value::Dict[{}, nil, _, _]) }
        is_empty ? Value.changed(value) : value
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
    end
  end
end
