# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../values/collection_methods"
require_relative "extraction"
require_relative "styling"

module Props
  module Types
    # What the calls on `json` do to a Flow, as far as props views and Jbuilder views agree.
    # @api private
    class Dialect
      include Styling
      include Extraction

      # One call on `json`. +block+ is a Block or nil, and +asserted+ is the Value that a comment gives, or nil.
      # +listed+ has the names that its splats are likely to bring.
      Call = Shape.define(:name, :arguments, :block, :place, :asserted, :listed)

      # +runner+ takes the Values to yield.
      Block = Struct.new(:arity, :runner) do
        def call(*values) = runner.call(values)
      end

      def initialize(flow, scene, encoder)
        @flow = flow
        @scene = scene
        @encoder = encoder
      end

      # Follows +call+, and gives its Value.
      def call(call)
        case call.name
        when "set!" then keyed(call)
        when "extract!" then extract(call.arguments.first.to_a, call.arguments.drop(1), call)
        when "nil!", "null!" then change { Shape::NULL }
        when "key_format!", "ignore_nil!", "deep_format_keys!" then restyle(call)
        else own_call(call)
        end
        Value::UNKNOWN
      end

      # After code that has had the builder.
      def escape(place) = change { |content| Content.open(content, place) }

      private

      def style = @flow.state.style

      def change = (@flow.change(content: yield(@flow.state.content)) if @flow.state.reached?)

      def shape(value, call) = @encoder.shape(value, style, call.place)

      def merged_shape(call) = shape(call.asserted || call.arguments.first.to_a, call)

      # Runs the block for each option of +value+.
      def each_option(value) = @flow.either(*value.map { |option| -> { yield(option).then { [] } } })

      def keyed(call)
        keys, *arguments = call.arguments
        return escape(call.place) if keys.nil? || keys == Value::SPLAT

        each_option(keys) do |key|
          name = (key.value.to_s if key.is_a?(Value::Literal))
          member(name, call.with(arguments:))
        end
      end

      def set_value(name, value, place)
        may_be_nil = value.intersect?([Value::NULL, :unknown])
        written = @encoder.shape(style.ignores_nil == true ? Value.present(value) : value, style, place)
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

      def close(outer, exit, finish)
        inner = @flow.state
        return unless inner.reached?

        @flow.state = inner.with(content: outer.content, style: style_after(outer.style, inner.style))
        finish.call(inner.content) if keeps?(exit)
      end

      # Adds any number of elements that the block writes. +finish+ gives the shape of one from its content.
      def elements(finish, &)
        items = []
        append = ->(exit) { change { |content| Content.append(content, Shape.union(*items)) } if keeps?(exit) }
        @flow.ensuring(append) { @flow.repeat { node(->(content) { items << finish.call(content) }, &) } }
      end

      def child(finish, &)
        node(->(inner) { change { |content| Content.append(content, finish.call(inner)) } }, &)
      end

      def plain_array(items, call)
        item = case shape(call.asserted || items, call)
               in Shape::List[known] then known
               else shape(CollectionMethods.items(items), call)
               end
        change { |content| Content.append(content, item) }
      end

      # Whether +option+ is walked as a collection: true, false or :unknown.
      def collection?(option) = %i[unknown splat].include?(option) ? :unknown : option.is_a?(Value::List)

      # Runs the block for each option of +value+, with true if it is a collection. An unknown one is tried both ways.
      def each_reading(value)
        readings = value.flat_map { |it| [it].product(collection?(it) == :unknown ? [true, false] : [collection?(it)]) }
        each_option(readings) { |option, is_collection| yield [option == :splat ? :unknown : option], is_collection }
      end

      def partial(name, locals, place) = @scene.partial(@flow, name, locals, dialect_name, place) { escape(place) }

      # `json.partial! record`
      def record_partial(option, place)
        paths = (@scene.calls.records.partial_paths(option) if option.is_a?(Value::Record)) or return escape(place)

        each_option(paths) do |path|
          partial(Value.literal(@scene.record_partial(path)), { File.basename(path).to_sym => [option] }, place)
        end
      end

      # The known locals in a Hash. Any other is left to its name.
      def locals_in(value) = Value.only(value, Value::Dict)&.pairs.to_h
    end
  end
end
