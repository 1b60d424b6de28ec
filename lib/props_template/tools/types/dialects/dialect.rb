# frozen_string_literal: true

require_relative "../model/shape"
require_relative "../model/value"
require_relative "extraction"
require_relative "styling"
require_relative "writer"

module Props
  module Types
    # What the calls on `json` do to a Flow, as far as props views and Jbuilder views agree.
    # @api private
    class Dialect
      # One call on `json`. +block+ is a Block or nil, and +asserted+ is the Value that a comment gives, or nil.
      # +listed+ has the names that its splats are likely to bring. +pattern+ matches a key that it interpolates.
      Call = Shape.define(:name, :arguments, :block, :place, :asserted, :listed, :pattern)

      # +runner+ takes the Values to yield.
      Block = Struct.new(:arity, :runner) do
        def call(*values) = runner.call(values)
      end

      def initialize(flow, scene, encoder)
        @flow = flow
        @writer = Writer.new(self.class, flow, scene, encoder)
        @extraction = Extraction.new(self.class, @writer, scene.calls)
      end

      # Follows +call+, and gives its Value.
      def call(call)
        case call.name
        when "set!" then keyed(call)
        when "extract!" then @extraction.call(call.arguments.first.to_a, call.arguments.drop(1), call)
        when "nil!", "null!" then @writer.change { Shape::NULL }
        when *Styling::CALLS then @flow.change(style: Styling.after(call, @writer.style, self.class))
        else own_call(call)
        end
        Value::UNKNOWN
      end

      def escape(place) = @writer.escape(place)

      private

      def merged_shape(call) = @writer.shape(Value.plain(call.asserted || call.arguments.first.to_a), call.place)

      def keyed(call)
        keys, *arguments = call.arguments
        return escape(call.place) if keys.nil? || keys == Value::SPLAT

        @writer.each_option(keys) do |key|
          name = key.is_a?(Value::Literal) ? key.value.to_s : call.pattern
          member(name, call.with(arguments:))
        end
      end
    end
  end
end
