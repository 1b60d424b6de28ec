# frozen_string_literal: true

require "bigdecimal"
require_relative "../model/value"

module Props
  module Types
    # The Value of a constant. What it holds may differ by environment, so only its kind counts.
    # @api private
    module Constants
      MAX_DEPTH = 3

      class << self
        # A list of names is taken as it is.
        def value(object)
          return [Value::Constant.new(object)] if Module === object || settings?(object)

          is_names = Array === object && object.any? && object.all?(Symbol)
          is_names ? Value.tuple(object.map { |name| Value.literal(name) }) : kind(object, MAX_DEPTH)
        end

        # The `Settings` of the config gem, or one of their sections.
        def settings?(object) = defined?(::Config::Options) && ::Config::Options === object

        def setting(settings, name) = settings.class.method_defined?(name) ? Value::UNKNOWN : value(settings[name])

        private

        def kind(object, depth)
          case object
          when Array, Hash then inside(object, depth)
          when ActiveSupport::Duration then [:duration]
          when BigDecimal then object.finite? ? [:decimal] : Value::UNKNOWN
          when Float then object.finite? ? Value::FLOAT : [:ratio]
          when String, Symbol, Integer, true, false then [Value::CLASSES.fetch(object.class, :unknown)]
          else Value::UNKNOWN
          end
        end

        # One that is not frozen may be filled later.
        def inside(collection, depth)
          return Value::UNKNOWN if !collection.frozen? || collection.empty? || depth.zero?

          parts = collection.is_a?(Hash) ? collection.values : collection
          part = Value.union(*parts.map { |it| it.nil? ? Value::NOTHING : kind(it, depth - 1) })
          return Value.list(part) if collection.is_a?(Array)

          collection.default || collection.default_proc ? Value::UNKNOWN : Value.dict({}, part)
        end
      end
    end
  end
end
