# frozen_string_literal: true

require_relative "../code/classes"
require_relative "../model/value"

module Props
  module Types
    # The model that a variable's name suggests: `@post` and `current_post` are a Post, and `@posts` holds posts.
    # @api private
    class Guesses
      # A variable on which one of these is called is no record, if its model lacks that method.
      PLAIN = [String, Hash, Array, Integer].freeze

      def initialize(database)
        @database = database
      end

      # The view is in +folder+, and calls the methods +calls+ on the variable.
      def value(name, folder, calls)
        name = name.delete_prefix("@")
        model = @database.model_named(name, folder) || @database.model_named(name.delete_prefix("current_"), folder)
        return plausible?(model, calls) ? record(model) : Value::UNKNOWN if model

        model = @database.model_named(name.singularize, folder)
        model ? Value.list(record(model), :guessed) : Value::UNKNOWN
      end

      # Whether what has the methods +names+ can be a record of +model+. A query or an action may give it a few more.
      def plausible?(model, names)
        family = @database.family(model)
        lacking = names.uniq.reject { |name| family.any? { |type| type.method_defined?(name) } }
        return false if lacking.any? { |name| PLAIN.any? { |type| type.method_defined?(name) } }

        lacking.size <= [1, names.uniq.size / 4].max
      end

      private

      # With Draper, the same name is as likely to hold the record's decorator.
      def record(model)
        record = Value::Record.new(model, :guessed)
        decorator = Classes.find("#{model.name}Decorator") if defined?(::Draper)
        decorator.is_a?(Class) ? [record, Value::Instance.new(decorator, [[record]])] : [record]
      end
    end
  end
end
