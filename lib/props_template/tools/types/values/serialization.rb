# frozen_string_literal: true

require_relative "../code/reflection"
require_relative "../model/value"

module Props
  module Types
    # The Hashes that Rails makes of a record's attributes.
    # @api private
    class Serialization
      BEHIND = { "as_json" => %i[serializable_hash read_attribute_for_serialization attributes],
                 "serializable_hash" => %i[read_attribute_for_serialization attributes] }.freeze

      def initialize(records, database)
        @records = records
        @database = database
      end

      # Rails' own `as_json` or `serializable_hash`, as +name+ says.
      def call(record, name, options)
        return Value::UNKNOWN unless plain?(record.model, name) && (options.keys - %i[only except methods]).empty?

        only, except, methods = options.values_at(:only, :except, :methods).map { |it| it && Array(it).map(&:to_s) }
        names = only ? only & record.model.attribute_names : record.model.attribute_names - except.to_a
        dict(record, names | methods.to_a, (Value::UNKNOWN unless only)) { |it| @records.call(record, it, []) }
      end

      def attributes(record, model)
        dict(record, model.attribute_names, Value::UNKNOWN) { |name| @records.attribute(record, model, name) }
      end

      private

      def plain?(model, name)
        @database.family(model).all? { |it| Reflection.stock?(it, *BEHIND.fetch(name)) && !it.include_root_in_json }
      end

      # A query may select more than the columns, so +rest+ stays open. Rails may leave the `type` column out.
      def dict(record, names, rest, &)
        optional = record.origin == :selected ? names : names & [record.model.inheritance_column]
        [Value::Dict.new(names.index_with(&), rest, optional, false)]
      end
    end
  end
end
