# frozen_string_literal: true

require_relative "../model/content"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../views/lazy_props"

module Props
  module Types
    # The part of PropsDialect that follows a node's options.
    # @api private
    module PropsNodes
      private

      # A dig whose path comes from the request is not typed. One that the view fixes changes the node for good.
      def keyed_node(name, options, call, &)
        path = options && (options[:dig] || options[:search])
        return fixed_dig(name, call) if path&.all? { |it| it.is_a?(Value::List) || Value.widened(it) == :string }

        finish = lambda do |inner|
          written = finished(inner, options, call.place)
          change do |content|
            with_key = Content.set(content, style.key(name), written, call.place)
            LazyProps.node?(options) ? Shape.join(with_key, content) : with_key
          end
        end
        node(finish) { with_options(options, call.place, &) }
      end

      def fixed_dig(name, call)
        change { |it| Shape.join(it, Content.set(it, style.key(name), Shape::UNKNOWN, call.place)) }
      end

      # The known options in +value+, or nil if it may hold any.
      def options_in(value) = value.nil? || value == Value::NOTHING ? {} : Value.pairs(value)

      # Writes the content of the innermost node. +item+ is given for an element.
      def with_options(options, place, item = nil)
        return change { Shape::UNKNOWN } unless options

        options.key?(:partial) ? option_partial(options, item, place) : yield
      end

      # An option is a value, or an Array of that value and its settings. The settings are nil if they are not known.
      def with_settings(option)
        value, settings = Value.only(option, Value::List)&.elements || [option]
        is_unknown = settings.nil? && option.any? { |it| it == :unknown || (it.is_a?(Value::List) && !it.elements) }
        [value, (options_in(settings) unless is_unknown)]
      end

      def option_partial(options, item, place)
        name, settings = with_settings(options[:partial])
        settings = options.slice(:locals, :as, :object).merge(settings.to_h)
        locals = locals_in(settings[:locals])
        item ||= settings[:object]
        item_name = Value.text(settings[:as]) || File.basename(Value.text(name).to_s)[/[^_.][^.]*/]
        partial(name, item && item_name ? locals.merge(item_name.to_sym => item) : locals, place)
      end

      def placeholder(options, place)
        type, settings = with_settings(options[:defer])
        return Shape::UNKNOWN unless settings
        return Shape::EMPTY if options[:defer] == type

        given = @encoder.shape(settings.fetch(:placeholder, Value::NOTHING), style, place)
        options.key?(:key) ? Shape.union(given, Shape::EMPTY) : given
      end

      # The shape of a finished node. Its content and its placeholder stay two types, where branches would become one.
      def finished(content, options, place)
        Shape.union(Content.closed(content), options&.key?(:defer) ? placeholder(options, place) : Shape::NEVER)
      end

      # An element's id comes last. One that is nil is left out.
      def with_id(content, options, item, place)
        return content unless options&.key?(:key)

        name = Value.text(options[:key])
        id = name ? @scene.calls.extracted(item, name) : Value::UNKNOWN
        written = @encoder.shape(Value.present(id), style, place)
        shapes = Shape.expanded(content).map do |option|
          next option unless option.is_a?(Shape::Map)

          set = Content.set(option, style.key(name), written, place)
          id.intersect?([Value::NULL, :unknown]) ? Shape.join(set, option) : set
        end
        Shape.union(*shapes)
      end
    end
  end
end
