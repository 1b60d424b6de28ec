# frozen_string_literal: true

module Props
  # Which of the native reader's casts gives the same JSON as an ActiveRecord type, with its settings.
  class ColumnKind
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
    TIME_CASTS = %i[fast_string_to_time new_time apply_seconds_precision].freeze
    ENUM_VALUES = { integer: Integer, text: String }.freeze

    # An instance remembers its checks, so it must not outlive one document.
    def initialize
      @kinds = {}.compare_by_identity
      @stock_times = {}.compare_by_identity
    end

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
      kind = @kinds.fetch(type.class) { |it| @kinds[it] = (KINDS[it.name] if Stock.methods_of?(it, *CASTS)) }
      kind if kind && type.singleton_methods.empty?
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
      return unless stock_kind(inner) == :time

      @stock_zoning ||= Stock.methods_of?(ActiveSupport::TimeWithZone, :utc_offset, :utc?) &&
                        Stock.methods_of?(type.class, :deserialize, :convert_time_to_time_zone) &&
                        Stock.methods_of?(Time, :in_time_zone) && Values.stock_as_json?(ActiveSupport::TimeWithZone)
      time(inner, zoned: true) if @stock_zoning
    end

    def time(type, zoned: false)
      is_stock = @stock_times[type.class] ||= Stock.methods_of?(type.class, *TIME_CASTS)
      return unless is_stock && type.is_utc? && Values.time_precision && (zoned || Values.stock_as_json?(Time))

      [:time, zoned, (type.precision || 9).clamp(0, 9), Values.time_precision]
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
