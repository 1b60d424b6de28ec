# frozen_string_literal: true

module Props
  # Which of the native reader's casts gives the same JSON as an ActiveRecord type, with its settings.
  module ColumnKind
    # Only these exact classes, because a subclass may cast in any way.
    KINDS = {
      integer: %w[
        ActiveModel::Type::Integer ActiveModel::Type::BigInteger ActiveRecord::Type::UnsignedInteger
        ActiveRecord::Type::DecimalWithoutScale ActiveRecord::ConnectionAdapters::SQLite3Adapter::SQLite3Integer
      ],
      float: %w[ActiveModel::Type::Float],
      boolean: %w[ActiveModel::Type::Boolean],
      text: %w[
        ActiveModel::Type::String ActiveModel::Type::ImmutableString ActiveRecord::Type::Text
        ActiveRecord::ConnectionAdapters::AbstractMysqlAdapter::MysqlString OID::SpecializedString OID::Enum
      ],
      uuid: %w[OID::Uuid],
      enum: %w[ActiveRecord::Enum::EnumType],
      decimal: %w[ActiveModel::Type::Decimal OID::Decimal],
      date: %w[ActiveModel::Type::Date ActiveRecord::Type::Date OID::Date],
      time: %w[ActiveRecord::Type::DateTime OID::DateTime OID::Timestamp OID::TimestampWithTimeZone],
      json: %w[ActiveRecord::Type::Json OID::Jsonb]
    }.flat_map do |kind, names|
      names.map { |name| [name.sub(/\AOID/, "ActiveRecord::ConnectionAdapters::PostgreSQL::OID"), kind] }
    end.to_h.freeze

    CASTS = %i[deserialize cast cast_value].freeze
    ENUM_VALUES = { integer: Integer, text: String }.freeze

    class << self
      # `[kind, *details]`, or nil if only the reader will do.
      def of(type)
        inner = AttributeStorage.unzoned(type)
        return zoned_time(type, inner) if inner

        kind = stock_kind(type)
        case kind
        when :enum, :decimal, :date, :time, :json then __send__(kind, type)
        when Symbol then [kind]
        end
      end

      private

      def stock_kind(type)
        kind = KINDS[type.class.name]
        kind if kind && type.singleton_methods.empty? && Stock.methods_of?(type.class, *CASTS)
      end

      def enum(type)
        mapping, inner = AttributeStorage.enum_parts(type)
        value_class = ENUM_VALUES[stock_kind(inner)]
        return unless value_class && mapping&.each_value&.all? { |value| value.nil? || value.instance_of?(value_class) }

        [:enum, mapping.values.push(nil).to_h { |value| [value, mapping.key(value)] }]
      end

      # Rounding to no places gives an Integer in some versions of BigDecimal.
      def decimal(type)
        limits = [type.precision, type.scale]
        return unless limits.compact.all? { |digits| digits.is_a?(Integer) && digits.between?(1, 255) }
        return unless Stock.methods_of?(type.class, :apply_scale, :convert_float_to_big_decimal)

        [:decimal, *limits, BigDecimal] if Stock.methods_of?(BigDecimal, :as_json, :to_s) && plain_decimals?
      end

      def plain_decimals? = BigDecimal("1.50").as_json == "1.5" && BigDecimal.limit.zero?

      def date(type)
        return unless Stock.methods_of?(type.class, :fast_string_to_date, :new_date)

        [:date] if Values.time_precision && Values.stock_as_json?(Date)
      end

      def zoned_time(type, inner)
        return unless stock_kind(inner) == :time && Stock.methods_of?(ActiveSupport::TimeWithZone, :utc_offset, :utc?)
        return unless Stock.methods_of?(type.class, :deserialize, :convert_time_to_time_zone)

        time(inner, ActiveSupport::TimeWithZone) if Stock.methods_of?(Time, :in_time_zone)
      end

      def time(type, result_class = Time)
        return unless Stock.methods_of?(type.class, :fast_string_to_time, :new_time, :apply_seconds_precision)
        return unless type.is_utc? && Values.time_precision && Values.stock_as_json?(result_class)

        [:time, result_class != Time, (type.precision || 9).clamp(0, 9), Values.time_precision]
      end

      # Oj replaces `JSON.parse` with a method written in C, which reads long floats as decimals.
      def json(_type)
        parser, = ::JSON.method(:parse).source_location
        return if ActiveSupport.parse_json_times || !parser&.end_with?("/json/common.rb")

        [:json] if Stock.method?(ActiveSupport::JSON.method(:decode)) && ActiveSupport::JSON.decode("[1.5]") == [1.5]
      rescue ArgumentError
        nil # This Rails passes options that this json gem refuses, so the reader raises.
      end
    end
  end
end
