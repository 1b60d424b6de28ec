# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../values/collection_methods"
require_relative "props_options"

module Props
  module Types
    # The part of PropsDialect that follows arrays and `partial!`.
    # @api private
    module PropsCollections
      private

      def child_call(options, call)
        child(->(content) { finished(content, options, call.place) }) do
          with_options(options, call.place) { call.block&.call }
        end
      end

      def array(items, rest, call)
        return children(call) if items.nil? || (items == Value::NOTHING && call.block&.arity&.zero?)
        return array_of_nodes(items, rest.first, call) if call.block

        rest.empty? ? plain_array(items, call) : array_with_no_block(items, rest, call)
      end

      def array_of_nodes(items, options, call)
        each_element(items, options_in(options), call.place) { |item| call.block.call(item, Value::INTEGER) }
      end

      def array_with_no_block(items, rest, call)
        has_options = rest.first == Value::UNKNOWN || rest.first.any?(Value::Dict)
        each_element(items, has_options ? options_in(rest.first) : {}, call.place) { |item| extract(item, rest, call) }
      end

      def children(call)
        change { |content| Content.append(content, Shape::NEVER) }
        call.block&.call
      end

      def each_element(items, options, place)
        item = CollectionMethods.items(items)
        elements(->(content) { with_id(finished(content, options, place), options, item, place) }) do
          with_options(options, place, item) { yield item }
        end
      end

      def partial_call(call)
        first, second = call.arguments
        return named_partial(first, locals_in(second), call.place) if second || Value.names?(first)
        return with_options(options_in(first), call.place) { nil } if PropsOptions.options?(first)

        options = Value.pairs(first)
        options ? rendered_partial(options, call.place) : each_option(first.to_a) { record_partial(_1, call.place) }
      end

      def rendered_partial(options, place)
        is_plain = options.key?(:partial) && (options.keys - %i[partial locals formats handlers locale variants]).empty?
        is_plain ? partial(options[:partial], locals_in(options[:locals]), place) : escape(place)
      end

      def named_partial(name, locals, place)
        unless locals.key?(:collection) && locals.key?(:as)
          return partial(name, locals.keys == [:locals] ? locals_in(locals[:locals]) : locals, place)
        end

        options = { partial: name, as: locals[:as], locals: Value.dict(locals.except(:collection, :as, :cached)) }
        each_element(locals[:collection], options, place) { nil }
      end
    end
  end
end
