# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../values/collection_methods"
require_relative "props_options"

module Props
  module Types
    # Follows the arrays of a props view, and `partial!`, which can write one.
    # @api private
    class PropsCollections
      PLAIN_RENDER = %i[partial locals formats handlers locale variants].freeze

      def initialize(writer, nodes, extraction)
        @writer = writer
        @nodes = nodes
        @extraction = extraction
      end

      # `json.child!`
      def child(options, call)
        @writer.child(->(content) { @nodes.finished(content, options, call.place) }) do
          @nodes.fill(options, call.place) { call.block&.call }
        end
      end

      # `json.array!`
      def array(items, rest, call)
        return children(call) if items.nil? || (items == Value::NOTHING && call.block&.arity&.zero?)
        return array_of_nodes(items, rest.first, call) if call.block

        rest.empty? ? @writer.plain_array(items, call) : array_with_no_block(items, rest, call)
      end

      # `json.partial!`
      def partial(call)
        first, second = call.arguments
        return named_partial(first, Value.known_pairs(second), call.place) if second || Value.names?(first)
        return @nodes.fill(PropsOptions.pairs_in(first), call.place) { nil } if PropsOptions.options?(first)

        options = Value.pairs(first)
        return rendered_partial(options, call.place) if options

        @writer.each_option(first.to_a) { |option| @writer.record_partial(option, call.place) }
      end

      private

      def array_of_nodes(items, options, call)
        each_element(items, PropsOptions.pairs_in(options), call.place) { |it| call.block.call(it, Value::INTEGER) }
      end

      def array_with_no_block(items, rest, call)
        has_options = rest.first == Value::UNKNOWN || rest.first.any?(Value::Dict)
        options = has_options ? PropsOptions.pairs_in(rest.first) : {}
        each_element(items, options, call.place) { |item| @extraction.call(item, rest, call) }
      end

      def children(call)
        @writer.change { |content| Content.append(content, Shape::NEVER) }
        call.block&.call
      end

      def each_element(items, options, place)
        item = CollectionMethods.items(items)
        finish = ->(content) { @nodes.with_id(@nodes.finished(content, options, place), options, item, place) }
        @writer.elements(finish) { @nodes.fill(options, place, item) { yield item } }
      end

      def rendered_partial(options, place)
        return @writer.escape(place) unless options.key?(:partial) && (options.keys - PLAIN_RENDER).empty?

        @writer.partial(options[:partial], Value.known_pairs(options[:locals]), place)
      end

      def named_partial(name, locals, place)
        unless locals.key?(:collection) && locals.key?(:as)
          return @writer.partial(name, locals.keys == [:locals] ? Value.known_pairs(locals[:locals]) : locals, place)
        end

        options = { partial: name, as: locals[:as], locals: Value.dict(locals.except(:collection, :as, :cached)) }
        each_element(locals[:collection], options, place) { nil }
      end
    end
  end
end
