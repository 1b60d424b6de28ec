# frozen_string_literal: true

require_relative "../../../config"
require_relative "../../../key_format"
require_relative "../../../props/key_hooks"
require_relative "../../../props/template"
require_relative "../model/content"
require_relative "../model/style"
require_relative "../model/value"
require_relative "dialect"
require_relative "props_collections"
require_relative "props_nodes"
require_relative "props_options"

module Props
  module Types
    # The calls on `json`, with the meaning that a props view gives them.
    # @api private
    class PropsDialect < Dialect
      NAME = :props

      # These keep Ruby's meaning, and may hand the builder on.
      OBJECT_METHODS = %w[__send__ instance_eval instance_exec public_send send].freeze
      BARE_OBJECT_METHODS = %w[tap then yield_self].freeze

      FRAGMENT_KEYS = { superglue_v1: %i[type partial path], superglue_v2: %i[id path] }.freeze

      class << self
        def style
          Style.new(key_format: KeyHooks.format_for(Template.new.builder!),
                    is_deep: Props.config.deep_format_keys ? true : false, ignores_nil: false)
        end

        # Only an error takes a node back.
        def keeps?(exit) = exit != :raise

        def style_after(outer, _inner) = outer

        def format_for(steps) = KeyFormat.for(steps)

        def collection?(option) = option.is_a?(Value::List)

        def attribute_and_key(attribute)
          names = (Value.only(attribute, Value::List)&.elements || ([attribute] * 2)).map { |part| Value.text(part) }
          names if names.size == 2 && names.all?
        end
      end

      def initialize(flow, scene, encoder)
        super
        @nodes = PropsNodes.new(@writer, scene.calls)
        @collections = PropsCollections.new(@writer, @nodes, @extraction)
      end

      # Any helper can reach the builder, as the view's `@__json`.
      def shares_builder? = true

      def call(call) = state_reader(call.name) || super

      private

      def state_reader(name)
        case name
        when "traveled_path!", "found_path!" then Value::STRING
        when "fragment_context!" then Value::STRING + Value::NOTHING
        when "disable_deferments!" then Value::UNKNOWN
        when "deferred!" then texts(%i[url path type], %i[successAction failAction])
        when "fragments!" then texts(FRAGMENT_KEYS.fetch(Props.config.fragment_format))
        end
      end

      def texts(keys, optional = [])
        Value.list([Value::Dict.new((keys + optional).index_with(Value::STRING), nil, optional, false)])
      end

      def own_call(call)
        first, *rest = call.arguments
        case call.name
        when "array!" then @collections.array(first, rest, call)
        when "child!" then @collections.child(PropsOptions.pairs_in(first), call)
        when "merge!" then merge(merged_shape(call), call.place)
        when "partial!" then @collections.partial(call)
        when "cache!", "cache_if!" then cache(call)
        else rubys?(call) ? escape(call.place) : member(call.name, call)
        end
      end

      def rubys?(call)
        return true if call.name.end_with?("!") || OBJECT_METHODS.include?(call.name)
        return false if call.arguments.any?

        call.block ? BARE_OBJECT_METHODS.include?(call.name) : Object.method_defined?(call.name)
      end

      def merge(shape, place) = @writer.change { |content| Content.merge(content, shape, place, deeply: false) }

      def cache(call)
        before = @flow.state
        call.block&.call
        @flow.change(style: before.style, variables: @flow.state.join(before).variables)
      end

      def member(name, call)
        first, *rest = call.arguments
        return @nodes.keyed(name, {}, call) { call.block&.call } unless first
        return with_attributes(name, first, rest, call) if rest.any?

        call.block ? keyed_block(name, first, call) : one_argument(name, first, call)
      end

      def one_argument(name, value, call)
        return @nodes.keyed(name, PropsOptions.pairs_in(value), call) { nil } if PropsOptions.options?(value)

        is_plain = value.none? { |option| PropsOptions.options?([option]) }
        @writer.set_value(name, call.asserted || (is_plain ? Value.argument(value) : Value::UNKNOWN), call.place)
      end

      # What stands before a block is options or a collection. The block's parameters tell which.
      def keyed_block(name, value, call)
        @writer.each_option(Value.plain(value)) do |option|
          is_collection = option.is_a?(Value::List) || (!option.is_a?(Value::Dict) && call.block.arity.positive?)
          next @nodes.keyed(name, {}, call) { @collections.array([option], [], call) } if is_collection

          @nodes.keyed(name, PropsOptions.pairs_in([option]), call) { call.block.call }
        end
      end

      def with_attributes(name, value, rest, call)
        has_options = call.block || rest.last.any?(Value::Dict)
        @writer.each_reading(value) do |object, is_collection|
          if rest == [Value::UNKNOWN] && !is_collection then @writer.set_value(name, Value::UNKNOWN, call.place)
          elsif is_collection || (object == Value::NOTHING && has_options)
            @nodes.keyed(name, {}, call) { @collections.array(object, rest, call) }
          else
            one_object(name, object, rest, call)
          end
        end
      end

      def one_object(name, object, rest, call)
        if rest.last.any?(Value::Dict)
          return @nodes.keyed(name, PropsOptions.pairs_in(rest.first)&.merge(object:), call) { nil }
        end

        @writer.each_option(object == Value::UNKNOWN ? [:unknown, Value::NULL] : object) do |option|
          next @writer.set_value(name, Value::NOTHING, call.place) if option == Value::NULL

          @nodes.keyed(name, {}, call) { @extraction.call(object, rest, call) }
        end
      end
    end
  end
end
