# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "associations"
require_relative "macros"
require_relative "serialization"

module Props
  module Types
    # What the methods of a record give. An override in a subclass widens the answer.
    # @api private
    class RecordMethods
      STOCK = Value.table(
        Value::BOOLEAN => "! != == blank? changed? destroyed? frozen? has_attribute? instance_of? invalid? is_a? " \
                          "kind_of? new_record? nil? persisted? present? previously_new_record? readonly? " \
                          "respond_to? valid?",
        Value::STRING => "cache_key cache_key_with_version inspect signed_id to_json to_partial_path to_s",
        [:errors] => "errors", [:model_name] => "model_name"
      )

      def initialize(calls, database, columns)
        @calls = calls
        @database = database
        @columns = columns
        @associations = Associations.new(database, columns)
        @macros = Macros.new(calls)
        @serialization = Serialization.new(self, database)
      end

      def call(record, name, arguments)
        values = @database.family(record.model).filter_map do |model|
          Reflection.find(model, name)&.then { |method| invoke(record, model, method, arguments) }
        end
        Value.union(*values).presence || Value::UNKNOWN
      end

      # +method+ is one of +model+, which is a class that the record may have.
      def invoke(record, model, method, arguments)
        @calls.code.call(record, method, arguments) || @macros.call(record, model, method) ||
          (stock?(method) ? stock(record, model, method, arguments) : Value::UNKNOWN)
      end

      # What the record holds for the attribute +name+, whatever its reader does.
      def attribute(record, model, name)
        name = model.attribute_aliases.fetch(name, name)
        return Value::UNKNOWN unless model.attribute_names.include?(name) && Reflection.stock?(model, :_read_attribute)

        value = (@database.class_names(record.model) if name == model.inheritance_column) || @columns.value(model, name)
        record.whole? ? value : Value.optional(value)
      end

      # The partial of each class that the record may have, or nil.
      def partial_paths(record)
        family = @database.family(record.model)
        family.map { |it| it.allocate.to_partial_path } if family.all? { |it| Reflection.stock?(it, :to_partial_path) }
      end

      private

      def stock?(method) = Reflection.stock_method?(method) || ModelSchema.attribute_method?(method)

      def stock(record, model, method, arguments)
        name = method.name.name
        return with_arguments(record, model, name, arguments) if arguments.any?
        return call(record, model.attribute_aliases[name], []) if alias_of_reader?(model, name)
        return name.end_with?("?") ? Value::BOOLEAN : attribute(record, model, name) if attribute?(model, method)
        return Value::BOOLEAN if name.end_with?("?") && ModelSchema.enum_method?(method)

        @associations.call(record, model, method.original_name.name) || reader(record, model, name)
      end

      # Before Rails 7.2, an alias goes through an override of its target.
      def alias_of_reader?(model, name)
        model.attribute_alias?(name) && ::ActiveRecord.version < Gem::Version.new("7.2.a")
      end

      def attribute?(model, method) = ModelSchema.attribute_method?(method) || model.attribute_alias?(method.name)

      def reader(record, model, name)
        case name
        when "id" then attribute(record, model, model.primary_key.to_s)
        when "to_param" then record.whole? ? Value::STRING : Value.optional(Value::STRING)
        when "as_json", "serializable_hash" then @serialization.call(record, name, {})
        when "attributes" then @serialization.attributes(record, model)
        when "reload", "itself", "presence", "tap" then [record]
        when "class" then @database.family(record.model).map { |type| Value::Constant.new(type) }
        else STOCK.fetch(name, Value::UNKNOWN)
        end
      end

      def with_arguments(record, model, name, arguments)
        case name
        when "[]", "read_attribute" then stored_attribute(record, model, Value.text(arguments.first))
        when "as_json", "serializable_hash"
          options = Value.object(arguments.first) { return Value::UNKNOWN }
          (options in Hash | nil) ? @serialization.call(record, name, options.to_h) : Value::UNKNOWN
        when "becomes" then become(record, Value.only(arguments.first, Value::Constant)&.value)
        when "slice" then slice(record, arguments.map { |argument| Value.text(argument) })
        else STOCK.fetch(name, Value::UNKNOWN)
        end
      end

      # What is read as `row[:name]` may as well be a Hash that has a model's name.
      def stored_attribute(record, model, name)
        name && record.origin != :guessed ? attribute(record, model, name) : Value::UNKNOWN
      end

      def become(record, model) = @database.stored?(model) ? [record.with(model:)] : Value::UNKNOWN

      def slice(record, names) = names.all? ? Value.dict(names.index_with { call(record, _1, []) }) : Value::UNKNOWN
    end
  end
end
