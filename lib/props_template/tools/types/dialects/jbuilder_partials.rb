# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/value"
require_relative "../values/collection_methods"

module Props
  module Types
    # The part of JbuilderDialect that reads the forms of a partial.
    # @api private
    module JbuilderPartials
      NOT_LOCALS = %i[partial as collection cached].freeze

      private

      def partial_options(value)
        pairs = Value.only(value, Value::Dict)&.pairs
        pairs if pairs&.key?(:partial) && pairs&.key?(:as)
      end

      def partial_call(call)
        first, second = call.arguments
        options = Value.only(second || first, Value::Dict)&.pairs
        return render({ **options.to_h, partial: first }, call.place) if second || Value.names?(first)
        return render(options, call.place) if options

        each_option(first.to_a) { |option| record_partial(option, call.place) }
      end

      def inline_partial(value, options, place)
        options = partial_options(options)
        each_reading(value) do |object, is_collection|
          next render(options.merge(collection: object), place) if is_collection || object == Value::NOTHING

          render(options.merge(locals: Value.dict(locals(options).merge(item_name(options) => object))), place)
        end
      end

      def locals(options) = options.key?(:locals) ? locals_in(options[:locals]) : options.except(*NOT_LOCALS)

      def item_name(options) = Value.text(options[:as]).to_s.to_sym

      def render(options, place)
        return escape(place) if !options.key?(:partial) || options.key?(:layout)
        return render_collection(options, place) if options.key?(:as) && options.key?(:collection)

        options.key?(:collection) ? escape(place) : partial(options[:partial], locals(options), place)
      end

      def render_collection(options, place)
        name = item_name(options)
        own = { name => CollectionMethods.items(options[:collection]), :"#{name}_counter" => Value::INTEGER }
        elements(Content.method(:closed)) do
          own[name].empty? ? @flow.leave(:raise, []) : partial(options[:partial], locals(options).merge(own), place)
        end
      end
    end
  end
end
