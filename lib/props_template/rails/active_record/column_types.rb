# frozen_string_literal: true

module Props
  # ActiveRecord's own types, and the private methods by which they cast.
  # @api private
  module ColumnTypes
    # Only these exact classes, because a subclass may cast in any way.
    KINDS = {
      integer: %w[
        ActiveModel::Type::Integer ActiveModel::Type::BigInteger ActiveRecord::Type::UnsignedInteger
        ActiveRecord::ConnectionAdapters::SQLite3Adapter::SQLite3Integer
      ],
      whole: %w[ActiveRecord::Type::DecimalWithoutScale],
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
    WRAPPER_CASTS = %i[deserialize convert_time_to_time_zone].freeze
    OWN_CASTS = {
      date: %i[fast_string_to_date new_date], decimal: %i[apply_scale convert_float_to_big_decimal],
      time: %i[fast_string_to_time new_time apply_seconds_precision]
    }.freeze

    # The types that hand a database's value to another type.
    WRAPPERS = {
      "ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter" => :zoned,
      "ActiveRecord::Locking::LockingType" => :locking,
      "ActiveRecord::Normalization::NormalizedValueType" => :normalized,
      "ActiveModel::Attributes::Normalization::NormalizedValueType" => :normalized
    }.freeze

    class << self
      # The methods that a value of a type of +kind+ passes through.
      def casts(kind) = [*CASTS, *OWN_CASTS[kind]]

      # A value of WRAPPERS and the type inside, or nil.
      def unwrap(type) = WRAPPERS[type.class.name]&.then { |wrapper| [wrapper, type.__getobj__] }

      # The mapping and the inner type of an enum's type.
      def enum_parts(type) = %i[@mapping @subtype].map { |name| type.instance_variable_get(name) }
    end
  end
end
