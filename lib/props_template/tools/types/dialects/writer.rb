# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../values/collection_methods"

module Props
  module Types
    # The steps that a call on `json` is made of, each done to the content of a Flow.
    # @api private
    class Writer
      # +rules+ is the class of a Dialect, which answers where the two dialects differ.
      def initialize(rules, flow, scene, encoder)
        @rules = rules
        @flow = flow
        @scene = scene
        @encoder = encoder
      end

      def style = @flow.state.style

      def content = @flow.state.content

      def shape(value, place) = @encoder.shape(value, style, place)

      # The block is given the content, and gives the new one.
      def change = (@flow.change(content: yield(content)) if @flow.state.reached?)

      # After code that has had the builder.
      def escape(place) = change { |content| Content.open(content, place) }

      # What the block writes may also be left out.
      def optionally
        before = @flow.state
        yield
        @flow.state = @flow.state.join(before)
      end

      # Runs the block for each option of +value+.
      def each_option(value) = @flow.either(*value.map { |option| -> { yield(option).then { [] } } })

      # The same, with true if the option is a collection. One that may be is tried both ways.
      def each_reading(value)
        readings = Value.plain(value).flat_map { |option| [option].product(readings(option)) }
        each_option(readings) { |option, is_collection| yield [option == :splat ? :unknown : option], is_collection }
      end

      def set_value(name, value, place)
        may_be_nil = value.intersect?([Value::NULL, :unknown])
        written = shape(style.ignores_nil == true ? Value.present(value) : value, place)
        write_member(name, may_be_nil) { |content, key| Content.set(content, key, written, place) }
      end

      # The block gives the content with the key in it.
      def write_member(name, may_be_nil)
        change do |content|
          Shape.join(yield(content, style.key(name)), may_be_nil && style.ignores_nil ? content : Shape::NEVER)
        end
      end

      # Runs the block in a new node, and hands what it wrote to +finish+ on each way out that keeps it.
      def node(finish, &)
        outer = @flow.state
        return unless outer.reached?

        @flow.change(content: Shape::BLANK)
        @flow.ensuring(->(exit) { close(outer, exit, finish) }, &)
      end

      # Adds any number of elements that the block writes. +finish+ gives the shape of one from its content.
      def elements(finish, &)
        items = []
        append = ->(exit) { change { |content| Content.append(content, Shape.union(*items)) } if @rules.keeps?(exit) }
        @flow.ensuring(append) { @flow.repeat { node(->(content) { items << finish.call(content) }, &) } }
      end

      # Adds one such element.
      def child(finish, &)
        node(->(inner) { change { |content| Content.append(content, finish.call(inner)) } }, &)
      end

      def plain_array(items, call)
        item = case shape(call.asserted || items, call.place)
               in Shape::List[known] then known
               else shape(CollectionMethods.items(items), call.place)
               end
        change { |content| Content.append(content, item) }
      end

      def partial(name, locals, place) = @scene.partial(@flow, name, locals, @rules::NAME, place) { escape(place) }

      # `json.partial! record`
      def record_partial(option, place)
        paths = (@scene.calls.records.partial_paths(option) if option.is_a?(Value::Record)) or return escape(place)

        each_option(paths) do |path|
          partial(Value.literal(@scene.record_partial(path)), { File.basename(path).to_sym => [option] }, place)
        end
      end

      private

      def readings(option) = (option in :unknown | :splat) ? [true, false] : [@rules.collection?(option)]

      def close(outer, exit, finish)
        inner = @flow.state
        return unless inner.reached?

        @flow.state = inner.with(content: outer.content, style: @rules.style_after(outer.style, inner.style))
        finish.call(inner.content) if @rules.keeps?(exit)
      end
    end
  end
end
