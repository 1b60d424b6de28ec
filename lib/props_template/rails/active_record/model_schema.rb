# frozen_string_literal: true

require_relative "column_types"

module Props
  # What ActiveRecord knows of a model's table and generated methods, as far as types need it.
  # @api private
  module ModelSchema
    OID = "ActiveRecord::ConnectionAdapters::PostgreSQL::OID"

    # The types that ColumnTypes leaves out. Only these exact classes, because a subclass may cast in any way.
    KINDS = {
      "ActiveModel::Type::DateTime" => :time, "ActiveModel::Type::Time" => :time, "ActiveRecord::Type::Time" => :time,
      "ActiveModel::Type::Binary" => :text, "#{OID}::Bytea" => :text, "#{OID}::Bit" => :text,
      "#{OID}::BitVarying" => :text, "#{OID}::Macaddr" => :text, "#{OID}::Xml" => :text, "#{OID}::Oid" => :integer,
      "#{OID}::Money" => :decimal, "#{OID}::Cidr" => :address, "#{OID}::Inet" => :address,
      "#{OID}::Interval" => :duration, "#{OID}::Range" => :range, "#{OID}::Hstore" => :hstore,
      "#{OID}::Array" => :array
    }.freeze

    class << self
      # A key of ColumnTypes::KINDS, a value of KINDS, or nil.
      def kind(type) = kind_of_class(type.class)

      def kind_of_class(type) = ColumnTypes::KINDS[type.name] || KINDS[type.name]

      # The type inside those that only pass its values on.
      def inner(type)
        return inner(type.cast_type) if type.class.name == "ActiveRecord::Encryption::EncryptedAttributeType" # rubocop:disable Style/ClassEqualityComparison

        _wrapper, wrapped = ColumnTypes.unwrap(type)
        wrapped ? inner(wrapped) : type
      end

      # Whether +method+ is one that Rails made for an attribute. It makes them only when a record is first built.
      def attribute_method?(method)
        method.owner.is_a?(::ActiveRecord::AttributeMethods::GeneratedAttributeMethods)
      end

      # Its module's class is a private constant.
      def enum_method?(method) = (method.owner.class.name in "ActiveRecord::Enum::EnumMethods")

      def define_readers(model) = model.define_attribute_methods

      # The names of the class methods that `scope` made are not kept, but they all come from one file.
      def scope?(method) = method.source_location&.first&.end_with?("active_record/scoping/named.rb") || false

      def default_scope?(model) = model.default_scopes.any? || model.respond_to?(:default_scope)

      # The labels of a column of one of PostgreSQL's own enum types.
      def enum_labels(model, column)
        model.connection_pool.with_connection do |connection|
          type = connection.quote(column.sql_type.delete_suffix("[]"))
          connection.select_values(<<~SQL, "SCHEMA")
            SELECT enumlabel FROM pg_enum WHERE enumtypid = to_regtype(#{type}) ORDER BY enumsortorder
          SQL
        end
      end
    end
  end
end
