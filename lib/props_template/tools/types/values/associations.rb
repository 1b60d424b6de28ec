# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What the readers of a model's associations give.
    # @api private
    class Associations
      def initialize(database, columns)
        @database = database
        @columns = columns
      end

      # nil if +name+ reads no association.
      def call(record, model, name)
        association = model.reflect_on_association(name)
        return associated(record, model, association) if association

        association = model.reflect_on_association(name.delete_suffix("_ids").pluralize) if name.end_with?("_ids")
        ids(association) if association
      end

      private

      def ids(association)
        target = target_of(association)
        target&.primary_key.is_a?(String) ? Value.list(@columns.value(target, target.primary_key)) : Value::UNKNOWN
      end

      def associated(record, model, association)
        target = target_of(association) or return Value::UNKNOWN
        found = [Value::Record.new(target, record.origin == :unsaved ? :unsaved : :stored)]
        return Value.list(found, :relation) if association.collection?

        is_sure = record.whole? && association.belongs_to? && @database.always_present?(model, association)
        is_sure ? found : Value.optional(found)
      end

      def target_of(association)
        association.klass if !association.polymorphic? && @database.stored?(association.klass)
      rescue NameError, ArgumentError, ::ActiveRecord::ActiveRecordError => e
        raise if e.is_a?(::ActiveRecord::StatementInvalid)
      end
    end
  end
end
