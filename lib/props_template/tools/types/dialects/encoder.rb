# frozen_string_literal: true

require "bigdecimal"
require "ipaddr"
require "json"
require_relative "../../../json_text"
require_relative "../../../props/template"
require_relative "../model/shape"
require_relative "../model/value"

module Props
  module Types
    # The Shape that a Value has in JSON.
    # @api private
    class Encoder
      ATOMS = {
        string: Shape::STRING, symbol: Shape::STRING, integer: Shape::INTEGER, float: Shape::NUMBER,
        boolean: Shape::BOOLEAN, ratio: Shape.union(Shape::NUMBER, Shape::NULL)
      }.freeze

      # Settings, patches and the version of Rails decide how these are written, so one of each is encoded to see.
      SAMPLES = {
        decimal: -> { BigDecimal("1.5") }, time: -> { Time.utc(2000, 1, 1, 0, 0, 0.5).in_time_zone },
        date: -> { Date.new(2000) }, duration: -> { ActiveSupport::Duration.build(1.5) },
        address: -> { IPAddr.new("192.0.2.1") }, range: -> { 1...2 }
      }.freeze

      def initialize(dialect, records)
        @dialect = dialect
        @records = records
        @samples = {}
      end

      def shape(value, style, place) = Shape.union(*value.map { |option| of_option(option, style, place) })

      private

      # A name alone does not show that a value is a record: `@state` may be a String.
      def of_option(option, style, place)
        case option
        in Value::Literal[value] then literal(value)
        in Value::Record[_, :guessed] | Value::List[_, :guessed, _] then Shape::UNKNOWN
        in Value::Record then shape(@records.as_json(option), style.with(is_deep: false), place)
        in Value::List[item, kind, _] then list(item, kind, style, place)
        in Value::Dict then object(option, style, place)
        else ATOMS[option] || sample(option)
        end
      end

      def literal(value)
        if value.nil?
          Shape::NULL
        else
          Shape::Literal.new(value.is_a?(Symbol) ? value.name : value)
        end
      end

      def list(item, kind, style, place)
        Shape::List.new(shape(item, kind == :array ? style : style.with(is_deep: false), place))
      end

      def object(dict, style, place)
        fields = dict.pairs.to_h do |key, value|
          name = style.inner_key(key.to_s) or return Shape::OPEN
          [name, Shape::Field.new(shape(value, style, place), !dict.optional.include?(key), [place], false)]
        end
        rest = dict.rest && Shape::Field.new(shape(dict.rest, style, place), false, [place], false)
        Shape::Map.new(fields.freeze, rest)
      end

      def sample(kind)
        return Shape::UNKNOWN unless SAMPLES.key?(kind)

        @samples[kind] ||= begin
          found = Shape.of(JsonText.parse(encode(SAMPLES[kind].call)).fetch(0))
          found.is_a?(Shape::Atom) ? found : Shape::UNKNOWN
        end
      end

      def encode(value)
        return [value].to_json if @dialect == :jbuilder

        Template.new.tap { |json| json.array!([value]) }.result!
      end
    end
  end
end
