# frozen_string_literal: true

require_relative "../model/value"
require_relative "../values/collection_methods"
require_relative "site"

module Props
  module Types
    # Follows a call and its block, as far as that is the same whatever `self` is.
    # @api private
    class Calls
      # These run their block exactly once.
      ONCE = %w[benchmark silence tap then uncached unscoped use_zone with_locale yield_self].freeze

      # These also give what their block gives.
      PASSING = %w[then uncached unscoped use_zone with_locale yield_self].freeze

      # These rescue an error that their block raises, and go on.
      ROLLING_BACK = %w[transaction with_lock].freeze

      # These give the items that their block has had.
      SAME_ITEMS = /each|select|reject|filter\z|sort_by/

      SETTER = /\A(\w+|\[\])=\z/

      # A longer literal is followed as any other list.
      MAX_UNROLLED = 100

      def initialize(walker, body, conditions)
        @body = body
        @walker = walker
        @flow = walker.flow
        @host = walker.host
        @conditions = conditions
      end

      def value(node)
        variables = @walker.variables
        return @conditions.narrowed(node, variables.value(node.text)) if variables.known?(node.variable)

        site = Site.new(@walker, node)
        value = @flow.catching(:break) { @host.intercept(site) || (site.receiver ? method_call(site) : own_call(site)) }
        @conditions.after_call(node)
        site.name.match?(SETTER) && !Value.writes?(value) ? Value::UNKNOWN : @conditions.narrowed(node, value)
      end

      private

      def own_call(site)
        case site.name
        when "raise", "fail" then @flow.leave(:raise, [])
        when "throw" then @flow.leave(:throw, Value::UNKNOWN)
        when "catch" then @flow.catching(:throw) { site.once }.then { Value::UNKNOWN }
        when "lambda", "proc" then site.block ? @walker.variables.closure(site.block) : Value::UNKNOWN
        else @host.own_call(site)
        end
      end

      def method_call(site)
        return @walker.variables.closure(site.block) if site.node.receiver.text == "Proc" && site.block
        return with_block(site, site.receiver) unless site.node.kind == :safe_call

        @host.calls.safely(site.receiver) { |present| @flow.either(-> { with_block(site, present) }, -> { [] }) }
      end

      def with_block(site, receiver)
        result = (block_value(site, Value.plain(receiver)) if site.block)
        return result if result && PASSING.include?(site.name)

        value = @host.calls.call(receiver, site.name, one_id?(site) ? [Value::STRING] : site.arguments, result)
        SAME_ITEMS.match?(site.name) && @body.changes_items?(site.node) ? Value.changed_items(value) : value
      end

      # `find(params[:id])` is taken to be given one id, though a client could send several.
      def one_id?(site)
        return false unless site.name == "find" && site.arguments == [Value::UNKNOWN]

        argument = site.node.arguments.first
        ((argument.arguments.last if argument.call?) || argument).text.match?(/(\A@?|_)id\z/)
      end

      def block_value(site, receiver)
        yielded = CollectionMethods.yielded(receiver, site.name)
        return site.once(*yielded) if ONCE.include?(site.name)
        return site.perhaps.then { Value::UNKNOWN } if ROLLING_BACK.include?(site.name)

        elements = Value.only(receiver, Value::List)&.elements if site.name in "each" | "map"
        return site.repeated(*yielded) unless elements && elements.size <= MAX_UNROLLED

        Value.union(*elements.map { |element| site.once(element) })
      end
    end
  end
end
