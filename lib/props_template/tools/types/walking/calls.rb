# frozen_string_literal: true

require_relative "../dialects/dialect"
require_relative "../dialects/props_options"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../values/collection_methods"

module Props
  module Types
    # The part of Walker that follows calls and their blocks.
    # @api private
    module Calls
      # These run their block exactly once.
      ONCE = %w[benchmark silence tap then uncached unscoped use_zone with_locale yield_self].freeze

      # A longer literal is followed as any other list.
      MAX_UNROLLED = 100

      private

      def call(node)
        return narrowed(node, variable(node.text)) if node.variable && variable?(node.text)

        receiver = receiver_of(node)
        arguments = spread(node.arguments)
        value = @flow.catching(:break) do
          next builder_call(node, arguments) if receiver == Value::BUILDER
          next handing_on(node) if [*arguments, receiver.to_a, passed_block(node)].any? { |it| Value.writes?(it) }

          receiver ? method_call(node, receiver, arguments) : helper_call(node, arguments)
        end
        narrowed(node, value)
      end

      # nil for the view itself.
      def receiver_of(call)
        node = call.receiver
        operand(node) unless node.nil? || (node.kind == :keyword && node.text == "self")
      end

      def place(node) = Shape::Place.new(@source.file.path, node.block ? node.line : node.last_line)

      def builder_call(node, arguments)
        @dialect.escape(place(node)) if arguments.any? { |argument| Value.writes?(argument) }
        arguments = arguments.map { |argument| Value.writes?(argument) ? Value::UNKNOWN : argument }
        asserted = @source.asserted(node)
        @dialect.call(Dialect::Call.new(node.text, arguments, builder_block(node), place(node), asserted, listed(node)))
      end

      def listed(node)
        names = node.arguments.filter_map { |argument| argument.children.first.variable if argument.kind == :splat }
        names.reject { |name| variable?(name) }.flat_map { |helper| @scene.listed_attributes(helper) }
      end

      # What stands after `&` may write anything.
      def builder_block(node)
        block = node.block or return
        return Dialect::Block.new(1, ->(_) { @dialect.escape(place(node)).then { [] } }) if block.kind == :block_pass

        arity = block.children.first.children.count { |parameter| parameter.kind != :declared }
        Dialect::Block.new(arity, ->(values) { run_block(block, values) })
      end

      # Code that has the builder may write before, after and around its block, and what it gives may write later.
      def handing_on(node)
        @dialect.escape(place(node))
        if node.block&.kind == :block
          @flow.repeat { run_block(node.block, Array.new(node.block.children.first.children.size, Value::WRITER)) }
          @dialect.escape(place(node))
        end
        Value::WRITER
      end

      def helper_call(node, arguments)
        case node.text
        when "raise", "fail" then @flow.leave(:raise, [])
        when "throw" then @flow.leave(:throw, Value::UNKNOWN)
        when "catch" then @flow.catching(:throw) { once(node, []) }
        when "lambda", "proc" then node.block ? lambda_value(node.block) : Value::UNKNOWN
        when "binding", "eval" then handing_on(node)
        when "inertia_props" then inertia_props(arguments.first)
        else known_helper(node, arguments) || unknown_helper(node)
        end
      end

      def known_helper(node, arguments)
        return if node.block
        return PropsOptions::NONE if node.variable == "with"

        @scene.helpers.call(node.text, arguments, @source.file.name.gsub(%r{/_?}, "."))
      end

      # A helper may run its block any number of times, and may rescue what that raises.
      def unknown_helper(node)
        return handing_on(node) if @dialect.shares_builder? && !operand?

        @flow.attempt(-> { repeated(node, []) }, [-> { [] }]) if node.block
        node.variable ? guess(node.text) : Value::UNKNOWN
      end

      def method_call(node, receiver, arguments)
        return PropsOptions.chain(receiver, node.text, arguments) if PropsOptions.options?(receiver)
        return @scene.helpers.translation(arguments) if node.receiver.text == "I18n" && (node.text in "t" | "translate")
        return lambda_value(node.block) if node.receiver.text == "Proc" && node.block

        node.kind == :safe_call ? safe_call(node, receiver, arguments) : with_block(node, receiver, arguments)
      end

      def safe_call(node, receiver, arguments)
        @scene.calls.safely(receiver) { |present| @flow.either(-> { with_block(node, present, arguments) }, -> { [] }) }
      end

      def with_block(node, receiver, arguments)
        result = (block_value(node, receiver) if node.block)
        return result if result && (node.text in "then" | "yield_self" | "with_locale" | "use_zone")

        @scene.calls.call(receiver, node.text, arguments, result)
      end

      def block_value(node, receiver)
        yielded = CollectionMethods.yielded(receiver, node.text)
        return once(node, yielded) if ONCE.include?(node.text)

        elements = Value.only(receiver, Value::List)&.elements if node.text in "each" | "map"
        return repeated(node, yielded) unless elements && elements.size <= MAX_UNROLLED

        Value.union(*elements.map { |element| once(node, [element]) })
      end

      def repeated(node, values)
        results = []
        @flow.repeat { results << once(node, values) }
        Value.union(*results)
      end

      def once(node, values)
        return run_block(node.block, values) if node.block&.kind == :block

        name = Value.text(passed_block(node))
        name && values.one? ? @scene.calls.call(values.first, name) : Value::UNKNOWN
      end

      # A lambda is not followed. One that names the builder may write anything, wherever it is used.
      def lambda_value(node)
        writes = node.nodes.any? { |it| it.kind == :read && Value.writes?(@flow.state.variables.fetch(it.text, [])) }
        writes ? Value::WRITER : Value::UNKNOWN
      end
    end
  end
end
