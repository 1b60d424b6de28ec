# frozen_string_literal: true

require_relative "../rails/active_record/column_types"
require_relative "../rails/active_support/times"
require_relative "../stock/checks"
require_relative "../stock/stock"

module Props
  # Which of the native reader's casts gives the same JSON as an ActiveRecord type, with its settings.
  # @api private
  module ColumnKind
    extend Checks

    ENUM_VALUES = { integer: [Integer], text: [String], boolean: [TrueClass, FalseClass] }.freeze
    RAW_BOOLEANS = [true, false, 1, 0, "t", "f"].freeze

    class << self
      # The `kind` and its details, as Native::ColumnPlan takes them. Call it where a check may refuse.
      def of(type)
        wrapper, inner = ColumnTypes.unwrap(type)
        return wrapped(wrapper, type, inner) if wrapper

        kind = stock_kind(type)
        case kind
        when :enum, :whole, :decimal, :date, :time, :json then { kind:, **__send__(kind, type) }
        else { kind: }
        end
      end

      private

      def stock_kind(type)
        kind = ColumnTypes::KINDS[type.class.name]
        refuse("its type, #{type.class}, has no native form") unless kind
        refuse("its type has methods of its own") if Stock.own_methods?(type)
        shared(type.class, :casts) { expect_stock(type.class, *ColumnTypes.casts(kind)) }
        kind
      end

      def wrapped(wrapper, type, inner)
        shared(type.class, :casts) { expect_stock(type.class, *ColumnTypes::WRAPPER_CASTS) }
        case wrapper
        when :normalized then of(inner)
        when :locking then stock_kind(inner) == :integer ? { kind: :counter } : refuse
        when :zoned then zoned_time(inner)
        end
      end

      def enum(type)
        mapping, inner = ColumnTypes.enum_parts(type)
        inner_kind = stock_kind(inner)
        classes = ENUM_VALUES[inner_kind]
        unless classes && mapping&.each_value&.all? { |value| value.nil? || classes.include?(value.class) }
          refuse("the enum's values are not of its column's type", "Map it to Integers, Strings or booleans.")
        end
        raw_values = inner_kind == :boolean ? RAW_BOOLEANS : mapping.values
        { labels: [*raw_values, nil].to_h { |raw| [raw, mapping.key(inner.deserialize(raw))] } }
      end

      def whole(_type) = { decimal_class: BigDecimal }

      # Rounding to no places gives an Integer in some versions of BigDecimal.
      def decimal(type)
        limits = { precision: type.precision, scale: type.scale }
        is_usual = limits.values.compact.all? { |digits| digits.is_a?(Integer) && digits.between?(1, 255) }
        unless is_usual && rely_on(BigDecimal, :limit).zero?
          refuse("its decimals are rounded in an unusual way", "Give it a precision and a scale from 1 to 255.")
        end
        shared(self, :decimal) { expect_stock(BigDecimal, :as_json, :to_s) }
        { **limits, decimal_class: BigDecimal }
      end

      def date(_type)
        written_digits(Date)
        {}
      end

      def zoned_time(inner)
        refuse unless stock_kind(inner) == :time
        shared(self, :zoning) do
          expect_stock(ActiveSupport::TimeWithZone, :utc_offset, :utc?)
          expect_stock(Time, :in_time_zone)
        end
        { kind: :time, **time(inner, is_zoned: true) }
      end

      def time(type, is_zoned: false)
        refuse("the database's times are local", "Set default_timezone to :utc.") unless rely_on(type, :is_utc?)
        { is_zoned:, stored_digits: (type.precision || 9).clamp(0, 9),
          written_digits: written_digits(is_zoned ? ActiveSupport::TimeWithZone : Time) }
      end

      # The digits of a second that the date or time class +type+ is written with.
      def written_digits(type)
        shared(self, :format, type) do
          expect_stock(type, *Times::FORMATTERS)
          rely_on(Times, :time_precision) ||
            refuse("times are not written in ISO 8601", "Set use_standard_json_time_format to true.")
        end
      end

      def json(_type)
        shared(self, :json) do
          expect_stock(ActiveSupport::JSON.singleton_class, :decode)
          refuse("JSON is parsed in another way") unless plain_parser?
        end
        {}
      end

      # Oj replaces `JSON.parse` with a method written in C, which reads long floats as decimals.
      def plain_parser?
        !rely_on(ActiveSupport, :parse_json_times) && Stock.methods_of?(::JSON.singleton_class, :parse) &&
          ActiveSupport::JSON.decode("[1.5]") == [1.5]
      rescue ArgumentError
        false # This Rails passes options that this json gem refuses, so the reader raises.
      end
    end
  end
end
