# frozen_string_literal: true

require_relative "../../../jbuilder/defaults"
require_relative "../../../jbuilder/key_formats"
require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/style"
require_relative "../model/value"
require_relative "../values/collection_methods"
require_relative "dialect"
require_relative "jbuilder_partials"

module Props
  module Types
    # The calls on `json`, with Jbuilder's meaning.
    # @api private
    class JbuilderDialect < Dialect
      NAME = :jbuilder

      INSIDES = %w[__send__ instance_eval instance_exec].freeze

      class << self
        def style
          defaults = Jbuilder::Defaults
          Style.new(key_format: defaults.key_format, is_deep: defaults.deep_format_keys ? true : false,
                    ignores_nil: defaults.ignore_nil ? true : false)
        end

        # A block that is left early is abandoned.
        def keeps?(exit) = exit.nil?

        def style_after(outer, inner) = outer.with(ignores_nil: inner.ignores_nil)

        def format_for(steps)
          with_arguments = steps.last.is_a?(Hash) ? steps.pop : {}
          Jbuilder::KeyFormats.for(*steps, **with_arguments)
        end

        def collection?(option) = (option in Value::List | Value::Dict)

        def attribute_and_key(attribute) = Value.text(attribute)&.then { |name| [name, name] }
      end

      def initialize(flow, scene, encoder)
        super
        @partials = JbuilderPartials.new(@writer, flow)
      end

      # Only a helper that is given the builder can write.
      def shares_builder? = false

      private

      def own_call(call)
        case call.name
        when "array!", "call" then array_or_extract(call)
        when "child!" then @writer.child(Content.method(:closed)) { call.block&.call(Value::BUILDER) }
        when "merge!" then merge(Content.as_merged(merged_shape(call)), call.place)
        when "partial!" then @partials.call(call)
        when "cache!", "cache_if!", "cache_root!" then cache(call)
        else patched?(call.name) ? escape(call.place) : member(call.name, call)
        end
      end

      def array_or_extract(call)
        first, *rest = call.arguments
        return array(first || Value::NOTHING, rest, call) if call.name == "array!"

        call.block ? array(first.to_a, [], call) : @extraction.call(first.to_a, rest, call)
      end

      def patched?(name)
        name.end_with?("!") || INSIDES.include?(name) ||
          (defined?(::JbuilderTemplate) && ::JbuilderTemplate.public_method_defined?(name))
      end

      def merge(shape, place) = @writer.change { |content| Content.merge(content, shape, place) }

      def member(name, call)
        value, *rest = call.arguments
        options = @partials.options(rest.first)
        if options then keyed_node(name, call) { @partials.inline(value, options, call.place) }
        elsif call.block then keyed_block(name, value, call)
        elsif rest.any? then with_attributes(name, value, rest, call)
        elsif value then @writer.set_value(name, call.asserted || Value.argument(value), call.place)
        end
      end

      def keyed_block(name, items, call)
        return keyed_node(name, call) { array(items, [], call) } if items

        keyed_node(name, call, :set_block) { call.block.call(Value::BUILDER) }
      end

      def with_attributes(name, value, attributes, call)
        return @writer.set_value(name, Value::UNKNOWN, call.place) if attributes.first == Value::UNKNOWN

        @writer.each_reading(value) do |object, is_collection|
          next keyed_node(name, call) { array(object, attributes, call) } if is_collection

          keyed_node(name, call, :set_block) { @extraction.call(object, attributes, call) }
        end
      end

      # A node in which nothing is written has no key.
      def keyed_node(name, call, setter = :set, &)
        finish = lambda do |inner|
          write = -> { set_node(name, Shape.without(inner, Shape::BLANK), call.place, setter) }
          Shape.may_be?(inner, Shape::BLANK) ? @writer.optionally(&write) : write.call
        end
        @writer.node(finish, &)
      end

      def set_node(name, written, place, setter)
        may_be_nil = Shape.expanded(written).intersect?([Shape::NULL, Shape::UNKNOWN])
        written = Shape.without(written, Shape::NULL) if @writer.style.ignores_nil == true
        @writer.write_member(name, may_be_nil) do |content, key|
          Content.public_send(setter, content, key, written, place)
        end
      end

      def array(items, rest, call)
        options = @partials.options(rest.first)
        return @partials.render(options.merge(collection: items), call.place) if options
        return @writer.plain_array(items, call) unless call.block || rest.any?
        return @writer.plain_array(Value::UNKNOWN, call) if rest.first == Value::UNKNOWN

        item = CollectionMethods.items(items)
        @writer.elements(->(content) { Shape.without(content, Shape::BLANK) }) do
          call.block ? call.block.call(item) : @extraction.call(item, rest, call)
        end
      end

      # With caching on, the block is a node that is merged, and a hit does not run it. Otherwise it runs in place.
      def cache(call)
        return unless call.block

        before = @flow.state
        in_place = -> { call.block.call(Value::BUILDER) }
        merged = -> { @writer.node(->(inner) { merge(inner, call.place) }, &in_place).then { [] } }
        before.content == Shape::BLANK ? in_place.call : @flow.either(in_place, merged)
        @flow.change(style: @writer.style.join(before.style), variables: @flow.state.join(before).variables)
      end
    end
  end
end
