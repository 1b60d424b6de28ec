# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../../../stock/libraries"
require_relative "../../../stock/stock"
require_relative "../model/value"
require_relative "columns"

module Props
  module Types
    # What the methods of a record give. A method that the application has written or overridden is unknown.
    # @api private
    class RecordMethods
      STOCK = {
        Value::BOOLEAN => %w[
          ! != == blank? changed? destroyed? frozen? has_attribute? instance_of? invalid? is_a? kind_of? new_record?
          nil? persisted? present? readonly? respond_to? valid?
        ],
        Value::STRING => %w[cache_key cache_key_with_version inspect signed_id to_json to_partial_path to_s]
      }.flat_map { |value, names| names.product([value]) }.to_h.freeze

      SERIALIZING = %i[as_json serializable_hash read_attribute_for_serialization attributes].freeze

      def initialize(database)
        @database = database
        @readers = {}
      end

      def call(record, name, arguments)
        return with_arguments(record, name, arguments) if arguments.any?

        @readers[[record, name]] ||= Value.map(owners(record, name)) { |model| read(record, model, name) }.presence ||
                                     Value::UNKNOWN
      end

      # Whether a record of this model may have the method +name+.
      def responds?(record, name) = owners(record, name).any?

      # The Hash that `as_json` gives, for its options `only` and `except`.
      def as_json(record, options = {})
        return Value::UNKNOWN unless plainly_serialized?(record.model) && (options.keys - %i[only except]).empty?

        only, except = options.values_at(:only, :except).map { |names| names && Array(names).map(&:to_s) }
        names = only ? only & record.model.attribute_names : record.model.attribute_names - except.to_a
        attributes(record, names, (Value::UNKNOWN unless only)) { |name| call(record, name, []) }
      end

      # The partial of each class that the record may have, or nil.
      def partial_paths(record)
        family = @database.family(record.model)
        family.map { |model| model.allocate.to_partial_path } if family.all? { |it| stock?(it, :to_partial_path) }
      end

      private

      def owners(record, name) = @database.family(record.model).select { |model| model.method_defined?(name) }

      def stock?(model, *names) = Stock.methods_of?(model, *names)

      def plainly_serialized?(model)
        @database.family(model).all? { |it| stock?(it, *SERIALIZING) && !it.include_root_in_json }
      end

      # A query may select more than the columns, so +rest+ stays open. Rails may leave the `type` column out.
      def attributes(record, names, rest, &)
        optional = record.origin == :partial ? names : names & [record.model.inheritance_column]
        [Value::Dict.new(names.index_with(&), rest, optional, false)]
      end

      def read(record, model, name)
        method = model.instance_method(name)
        return attribute(record, model, name) if ModelSchema.attribute_method?(method)
        return stock_method(record, model, name) if stock?(model, name.to_sym)

        is_generated = Libraries.generated?(method, model.attribute_aliases[name])
        is_generated ? generated_method(record, model, name) : Value::UNKNOWN
      end

      def generated_method(record, model, name)
        return call(record, model.attribute_aliases[name], []) if model.attribute_alias?(name)

        association = model.reflect_on_association(name)
        return associated(record, model, association) if association
        return ids(model.reflect_on_association(name.delete_suffix("_ids").pluralize)) if name.end_with?("_ids")

        name.end_with?("?") && ModelSchema.enum_method?(model.instance_method(name)) ? Value::BOOLEAN : Value::UNKNOWN
      end

      def attribute(record, model, name)
        return Value::BOOLEAN if name.end_with?("?")

        name = model.attribute_aliases.fetch(name, name)
        return Value::UNKNOWN unless model.attribute_names.include?(name) && stock?(model, :_read_attribute)

        Value.union(Columns.value(model, name), record.origin == :partial ? Value::NOTHING : [])
      end

      def stock_method(record, model, name)
        case name
        when "id" then attribute(record, model, model.primary_key.to_s)
        when "to_param" then record.origin == :partial ? Value::STRING + Value::NOTHING : Value::STRING
        when "as_json", "serializable_hash" then as_json(record)
        when "attributes" then stored_attributes(record, model)
        when "reload", "itself", "presence" then [record]
        else STOCK.fetch(name, Value::UNKNOWN)
        end
      end

      def stored_attributes(record, model)
        attributes(record, model.attribute_names, Value::UNKNOWN) { |name| attribute(record, model, name) }
      end

      def ids(association)
        target = association && target_of(association)
        target&.primary_key.is_a?(String) ? Value.list(Columns.value(target, target.primary_key)) : Value::UNKNOWN
      end

      def associated(record, model, association)
        target = target_of(association) or return Value::UNKNOWN
        found = [Value::Record.new(target, :stored)]
        return Value.list(found, :relation) if association.collection?

        is_sure = record.origin != :partial && association.belongs_to? && @database.always_present?(model, association)
        is_sure ? found : found + Value::NOTHING
      end

      def target_of(association)
        association.klass if !association.polymorphic? && @database.stored?(association.klass)
      rescue NameError, ArgumentError, ::ActiveRecord::ActiveRecordError => e
        raise if e.is_a?(::ActiveRecord::StatementInvalid)
      end

      def with_arguments(record, name, arguments)
        return Value::UNKNOWN unless @database.family(record.model).all? { |model| stock?(model, name.to_sym) }

        case name
        when "[]", "read_attribute" then stored_attribute(record, Value.text(arguments.first))
        when "as_json" then as_json(record, Value.object(arguments.first) { return Value::UNKNOWN }.to_h)
        when "slice" then slice(record, arguments.map { |argument| Value.text(argument) })
        else STOCK.fetch(name, Value::UNKNOWN)
        end
      end

      # What is read as `row[:name]` may as well be a Hash that has a model's name.
      def stored_attribute(record, name)
        name && record.origin != :guessed ? attribute(record, record.model, name) : Value::UNKNOWN
      end

      def slice(record, names) = names.all? ? Value.dict(names.index_with { call(record, _1, []) }) : Value::UNKNOWN
    end
  end
end
