# frozen_string_literal: true

require_relative "../native"
require_relative "../stock/stock"
require_relative "original"
require_relative "own_map"

module Props
  module Jbuilder
    # Reads the arguments of `set!`, `array!` and `merge!` as Jbuilder does. The native builder writes the plain
    # forms itself and sends the rest here.
    # @api private
    module Arguments
      # `json.merge!`
      def merge_call(content)
        value = unwrap(content)
        merge_late(value) || merge_json(scratch { whole_value(value) })
        nil
      end

      private

      def set_call(key, arguments, block)
        refuse_key(key) unless in_object?
        value, options = arguments
        if partial_options?(options) then scope(key, false) { inline_partial(value, options) }
        elsif block then scope(key, false) { @builder.array!(value, &block) }
        elsif arguments.size > 1 then set_attributes(key, value, arguments.drop(1))
        elsif arguments.size == 1 then set_value(key, value)
        end
      end

      def set_attributes(key, value, attributes)
        return scope(key, false) { @builder.array!(value, *attributes) } if collection?(value)

        scope(key, true) { @builder.extract!(value, *attributes) }
      end

      # Another builder's content is a value like any other, and so shows what is done to it later.
      def set_value(key, value)
        content = unwrap(value)
        content.equal?(value) ? scope(key, false) { whole_value(value) } : @builder.set!(key, content)
      end

      def array_call(arguments, block)
        items, *rest = arguments
        if partial_options?(rest.first) then render_options(rest.first.merge(collection: items))
        elsif items.nil? then joined_array { nil }
        elsif block then map_items(items, &block)
        elsif rest.any? then @builder.array!(items) { |item| @builder.extract!(item, *rest) }
        else
          merge_call(items.to_a)
        end
      end

      # A collection need have no `each`.
      def map_items(items, &)
        note_loop(items)
        return OwnMap.new(self).write(items, &) unless stock_map?(items)

        joined_array { items.map { |element| item(true) { yield element } } }
      end

      def stock_map?(items)
        type = Stock.owner_of(items)
        type.method_defined?(:map) && Stock.methods_of?(type, :map)
      end

      def refuse_key(key)
        problem = "Failed to add #{key.to_s.inspect} property to"
        raise Original.error(:ArrayError, "#{problem} an array") if in_array?
        raise Original.error(:NullError, "#{problem} null object") if content == "null"

        raise Original.error(:MergeError, "#{problem} a value that is no object")
      end

      def unwrap(value) = Native::Jbuilder === value || Original.builder?(value) ? value.attributes! : value

      def partial_options?(options) = Hash === options && options.key?(:as) && options.key?(:partial)

      def collection?(value) = value.respond_to?(:map) && value.respond_to?(:count) && !(Struct === value)
    end
  end
end
