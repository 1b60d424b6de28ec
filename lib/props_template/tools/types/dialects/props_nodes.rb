# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../views/lazy_props"
require_relative "props_options"

module Props
  module Types
    # Follows the options of a node in a props view. Options are the pairs of a Hash, or nil if they are not known.
    # @api private
    class PropsNodes
      def initialize(writer, calls)
        @writer = writer
        @calls = calls
      end

      # A dig whose path comes from the request is not typed. One that the view fixes changes the node for good.
      def keyed(name, options, call, &)
        path = options && (options[:dig] || options[:search])
        return fixed_dig(name, call) if path&.all? { |it| it.is_a?(Value::List) || Value.widened(it) == :string }

        finish = lambda do |inner|
          written = finished(inner, options, call.place)
          @writer.change do |content|
            with_key = Content.set(content, @writer.style.key(name), written, call.place)
            LazyProps.node?(options) ? Shape.join(with_key, content) : with_key
          end
        end
        @writer.node(finish) { fill(options, call.place, &) }
      end

      # Writes the content of the innermost node. +item+ is given for an element.
      def fill(options, place, item = nil)
        return @writer.change { Shape::UNKNOWN } unless options

        options.key?(:partial) ? partial(options, item, place) : yield
      end

      # The shape of a finished node. Its content and its placeholder stay two types, where branches would become one.
      def finished(content, options, place)
        Shape.union(Content.closed(content), options&.key?(:defer) ? placeholder(options, place) : Shape::NEVER)
      end

      # An element's id comes last. One that is nil is left out.
      def with_id(content, options, item, place)
        return content unless options&.key?(:key)

        name = Value.text(options[:key])
        id = name ? @calls.extracted(item, name) : Value::UNKNOWN
        written = @writer.shape(Value.present(id), place)
        shapes = Shape.expanded(content).map do |option|
          next option unless option.is_a?(Shape::Map)

          set = Content.set(option, @writer.style.key(name), written, place)
          id.intersect?([Value::NULL, :unknown]) ? Shape.join(set, option) : set
        end
        Shape.union(*shapes)
      end

      private

      def fixed_dig(name, call)
        @writer.change { |it| Shape.join(it, Content.set(it, @writer.style.key(name), Shape::UNKNOWN, call.place)) }
      end

      # An option is a value, or an Array of that value and its settings. The settings are nil if they are not known.
      def with_settings(option)
        value, settings = Value.only(option, Value::List)&.elements || [option]
        is_unknown = settings.nil? && option.any? { |it| it == :unknown || (it.is_a?(Value::List) && !it.elements) }
        [value, (PropsOptions.pairs_in(settings) unless is_unknown)]
      end

      def partial(options, item, place)
        name, settings = with_settings(options[:partial])
        settings = options.slice(:locals, :as, :object).merge(settings.to_h)
        locals = Value.known_pairs(settings[:locals])
        item ||= settings[:object]
        item_name = Value.text(settings[:as]) || File.basename(Value.text(name).to_s)[/[^_.][^.]*/]
        @writer.partial(name, item && item_name ? locals.merge(item_name.to_sym => item) : locals, place)
      end

      def placeholder(options, place)
        type, settings = with_settings(options[:defer])
        return Shape::UNKNOWN unless settings
        return Shape::EMPTY if options[:defer] == type

        given = @writer.shape(settings.fetch(:placeholder, Value::NOTHING), place)
        options.key?(:key) ? Shape.union(given, Shape::EMPTY) : given
      end
    end
  end
end
