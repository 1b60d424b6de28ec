# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/active_record/column_types"
require_relative "../rails/active_support/times"
require_relative "../stock/checks"

module Props
  # Which of the native reader's casts gives the same JSON as an ActiveRecord type, with its settings.
  # @api private
  class ColumnKind
    include Checks

    ENUM_VALUES = { integer: [Integer], text: [String], boolean: [TrueClass, FalseClass] }.freeze
    RAW_BOOLEANS = [true, false, 1, 0, "t", "f"].freeze

    # `[kind, *details]`. Call it inside `Checks.run`. An instance must not outlive one document.
    def of(type)
      wrapper, inner = ColumnTypes.unwrap(type)
      return wrapped(wrapper, type, inner) if wrapper

      kind = stock_kind(type)
      case kind
      when :enum, :whole, :decimal, :date, :time, :json then __send__(kind, type)
      else [kind]
      end
    end

    private

    def stock_kind(type)
      kind = ColumnTypes::KINDS[type.class.name]
      unless kind && (Native.sole_class(type) || type.singleton_methods.empty?)
        refuse("its type, #{type.class}, casts in its own way", "Use one of Rails' own types, if one will do.")
      end
      expect_once(type.class) { expect_stock_throughout(type.class, *ColumnTypes.casts(kind)) }
      kind
    end

    def wrapped(wrapper, type, inner)
      expect_once(type.class) { expect_stock_throughout(type.class, *ColumnTypes::WRAPPER_CASTS) }
      case wrapper
      when :normalized then of(inner)
      when :locking then stock_kind(inner) == :integer ? [:counter] : refuse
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
      [:enum, [*raw_values, nil].to_h { |raw| [raw, mapping.key(inner.deserialize(raw))] }]
    end

    def whole(_type) = [:whole, BigDecimal]

    # Rounding to no places gives an Integer in some versions of BigDecimal.
    def decimal(type)
      limits = [type.precision, type.scale]
      unless limits.compact.all? { |digits| digits.is_a?(Integer) && digits.between?(1, 255) } && BigDecimal.limit.zero?
        refuse("its decimals are rounded in an unusual way", "Give it a precision and a scale from 1 to 255.")
      end
      expect_once(:decimal) { expect_plain_decimals }
      [:decimal, *limits, BigDecimal]
    end

    def expect_plain_decimals
      expect_stock_throughout(BigDecimal, :as_json, :to_s)
      refuse("BigDecimal#as_json is not Rails' own", "Remove that override.") unless BigDecimal("1.50").as_json == "1.5"
    end

    def date(_type)
      expect_standard_format(Date)
      [:date]
    end

    def zoned_time(inner)
      refuse unless stock_kind(inner) == :time
      expect_once(:zoning) do
        expect_stock(ActiveSupport::TimeWithZone, :utc_offset, :utc?)
        expect_stock(Time, :in_time_zone)
      end
      time(inner, zoned: true)
    end

    def time(type, zoned: false)
      refuse("the database's times are local", "Set default_timezone to :utc.") unless type.is_utc?
      expect_standard_format(zoned ? ActiveSupport::TimeWithZone : Time)
      [:time, zoned, (type.precision || 9).clamp(0, 9), Times.time_precision]
    end

    def expect_standard_format(type)
      expect_once(type) do
        next if Times.time_precision && Times.stock_as_json?(type)

        expect_stock(type, :as_json, :xmlschema)
        refuse("times are not written in ISO 8601", "Set use_standard_json_time_format to true.")
      end
    end

    def json(_type)
      expect_once(:json) do
        expect_stock(ActiveSupport::JSON.singleton_class, :decode)
        refuse("JSON is parsed in another way", "Leave JSON.parse and parse_json_times alone.") unless plain_parser?
      end
      [:json]
    end

    # Oj replaces `JSON.parse` with a method written in C, which reads long floats as decimals.
    def plain_parser?
      parser, = ::JSON.method(:parse).source_location
      !ActiveSupport.parse_json_times && parser&.end_with?("/json/common.rb") &&
        ActiveSupport::JSON.decode("[1.5]") == [1.5]
    rescue ArgumentError
      false # This Rails passes options that this json gem refuses, so the reader raises.
    end
  end
end
