# frozen_string_literal: true

require "bigdecimal"
require "ipaddr"
require "json"
require_relative "../../../json_text"
require_relative "../../../props/template"
require_relative "../model/definition"
require_relative "../model/shape"
require_relative "../model/value"
require_relative "../model/view_file"

module Props
  module Types
    # The Shape that a Value has in JSON.
    # @api private
    class Encoder
      DATE, TIME, UUID = %w[date date-time uuid].map { |format| Shape::Text.new(format) }

      ATOMS = {
        string: Shape::STRING, symbol: Shape::STRING, integer: Shape::INTEGER, float: Shape::NUMBER,
        boolean: Shape::BOOLEAN, ratio: Shape.union(Shape::NUMBER, Shape::NULL), uuid: UUID, date_text: DATE,
        time_text: TIME
      }.freeze

      # Settings, patches and the version of Rails decide how these are written, so one of each is encoded to see.
      SAMPLES = {
        decimal: -> { BigDecimal("1.5") }, time: -> { Time.utc(2000, 1, 2, 0, 0, 0.5).in_time_zone("UTC") },
        date: -> { Date.new(2000, 1, 2) }, duration: -> { ActiveSupport::Duration.build(1.5) },
        address: -> { IPAddr.new("192.0.2.1") }, range: -> { 1...2 }
      }.freeze

      FORMATS = { /\A2000-01-02\z/ => DATE, /\A2000-01-02T00:00:00(\.\d+)?(Z|\+00:00)\z/ => TIME }.freeze

      # +named+ gathers a Definition for each of the application's named types that is written.
      def initialize(dialect, calls, named)
        @dialect = dialect
        @calls = calls
        @named = named
        @definitions = {}
        @samples = {}
        @open = []
      end

      def shape(value, style, place) = Shape.union(*value.map { |option| of_option(option, style, place) })

      private

      # A name alone does not show that a value is a record: `@state` may be a String.
      def of_option(option, style, place)
        case option
        in Value::Literal[value] then literal(value)
        in Value::Record[_, :guessed] | Value::List[_, :guessed, _] then Shape::UNKNOWN
        in Value::Record | Value::Instance | :errors then through_as_json(option, style, place)
        in Value::Named[type] then named(type, style, place)
        in Value::List[item, kind, _] then list(item, kind, style, place)
        in Value::Dict then object(option, style, place)
        else ATOMS[option] || sample(option)
        end
      end

      def literal(value)
        return Shape::NULL if value.nil?

        Shape::Literal.new(value.is_a?(Symbol) ? value.name : value)
      end

      def through_as_json(option, style, place)
        unless_within(option.try(:type) || option) do
          shape(@calls.call([option], "as_json"), style.with(is_deep: false), place)
        end
      end

      # What holds itself has no end.
      def unless_within(subject)
        return Shape::UNKNOWN if @open.include?(subject)

        @open << subject
        yield.tap { @open.pop }
      end

      # With its keys spelled in another way, it is no longer the type of that name.
      def named(type, style, place)
        return unless_within(type) { shape(type.value, style, place) } if style.is_deep && style.key_format

        Shape::Reference.new(@definitions[type] || define(type, style))
      end

      # The two dialects share a Definition where they agree.
      def define(type, style)
        definition = @definitions[type] = Definition.new(ViewFile.new(type.path, type.name, nil), :declared)
        definition.shape = shape(type.value, style, definition.place)
        same = @named.find { |other| other.file == definition.file && other.shape == definition.shape }
        @definitions[type] = same || definition.tap { @named << definition }
      end

      def list(item, kind, style, place)
        Shape::List.new(shape(item, kind == :array ? style : style.with(is_deep: false), place))
      end

      def object(dict, style, place)
        place = place.with(about: nil)
        fields = dict.pairs.to_h do |key, value|
          name = style.inner_key(key.to_s) or return Shape::OPEN
          [name, Shape.field(shape(value, style, place), place, is_required: !dict.optional.include?(key))]
        end
        rest = dict.rest && Shape.field(shape(dict.rest, style, place), place, is_required: false)
        Shape::Map.new(fields.freeze, rest)
      end

      def sample(kind)
        return Shape::UNKNOWN unless SAMPLES.key?(kind)

        @samples[kind] ||= begin
          json = JsonText.parse(encode(SAMPLES[kind].call)).fetch(0)
          format = FORMATS.find { |pattern, _| pattern.match?(json.to_s) }&.last
          format || Shape.of(json).then { |found| found.is_a?(Shape::Atom) ? found : Shape::UNKNOWN }
        end
      end

      def encode(value)
        return [value].to_json if @dialect == :jbuilder

        Template.new.tap { |json| json.array!([value]) }.result!
      end
    end
  end
end
