# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/value"
require_relative "../values/collection_methods"

module Props
  module Types
    # Follows each form in which a Jbuilder view renders a partial.
    # @api private
    class JbuilderPartials
      NOT_LOCALS = %i[partial as collection cached].freeze

      def initialize(writer, flow)
        @writer = writer
        @flow = flow
      end

      # The pairs of +value+, if it is a Hash with which a key or an array asks for a partial.
      def options(value)
        pairs = Value.only(value, Value::Dict)&.pairs
        pairs if pairs&.key?(:partial) && pairs&.key?(:as)
      end

      # `json.partial!`
      def call(call)
        first, second = call.arguments
        options = Value.only(second || first, Value::Dict)&.pairs
        return render({ **options.to_h, partial: first }, call.place) if second || Value.names?(first)
        return render(options, call.place) if options

        @writer.each_option(first.to_a) { |option| @writer.record_partial(option, call.place) }
      end

      # `json.author value, partial: "author", as: :author`
      def inline(value, options, place)
        @writer.each_reading(value) do |object, is_collection|
          next render(options.merge(collection: object), place) if is_collection || object == Value::NOTHING

          render(options.merge(locals: Value.dict(locals(options).merge(item_name(options) => object))), place)
        end
      end

      def render(options, place)
        return @writer.escape(place) if !options.key?(:partial) || options.key?(:layout)
        return @writer.partial(options[:partial], locals(options), place) unless options.key?(:collection)

        options.key?(:as) ? render_collection(options, place) : @writer.escape(place)
      end

      private

      def locals(options) = options.key?(:locals) ? Value.known_pairs(options[:locals]) : options.except(*NOT_LOCALS)

      def item_name(options) = Value.text(options[:as]).to_s.to_sym

      def render_collection(options, place)
        name = item_name(options)
        own = { name => CollectionMethods.items(options[:collection]), :"#{name}_counter" => Value::INTEGER }
        @writer.elements(Content.method(:closed)) do
          next @flow.leave(:raise, []) if own[name].empty?

          @writer.partial(options[:partial], locals(options).merge(own), place)
        end
      end
    end
  end
end
