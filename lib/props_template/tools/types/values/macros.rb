# frozen_string_literal: true

require_relative "../code/classes"
require_relative "../model/value"
require_relative "known"

module Props
  module Types
    # What the methods give that a model has from one of Known::MACROS, and from Draper.
    # @api private
    class Macros
      def initialize(calls)
        @calls = calls
      end

      # nil for any other method.
      def call(record, model, method)
        name = method.name.name
        path, = method.source_location
        return decorated(record) if name == "decorate" && method.owner.name == "Draper::Decoratable"

        macro = Known::MACROS.find { |file, _| path&.end_with?(file) }&.last
        send(macro, record, model, name) if macro
      end

      private

      # The key's type is known if that of its column is. A prefix or a suffix may stand around the key.
      def store_accessor(record, model, name)
        return Value::BOOLEAN if name.end_with?("?")

        keys = model.stored_attributes.flat_map { |store, names| [store].product(names) }
        named = keys.select { |store, key| ["#{store}_#{key}", "#{key}_#{store}", key.to_s].include?(name) }
        return unless named.one?

        store, key = named.first.map(&:to_s)
        @calls.safely(@calls.call([record], store)) { |hash| @calls.call(hash, "[]", [Value.literal(key)]) }
      end

      def composed_of(_record, model, name)
        reflection = model.reflect_on_aggregation(name) or return
        return Value::UNKNOWN if reflection.options.key?(:constructor)

        value = @calls.signatures.instance_of(Classes.find(reflection.class_name)) || Value::UNKNOWN
        reflection.options[:allow_nil] ? Value.optional(value) : value
      end

      # The second is no Array, so it is unknown when it is written whole.
      def attachment(_record, model, name)
        reflection = model.reflect_on_attachment(name) or return
        reflection.macro == :has_one_attached ? [:attachment] : Value.list([:attached], :guessed)
      end

      def rich_text(_record, model, name)
        name.end_with?("?") ? Value::BOOLEAN : ([:rich_text] if model.reflect_on_association("rich_text_#{name}"))
      end

      def decorated(record)
        choosers = [record.model, record.model.singleton_class].map { |type| type.instance_method(:decorator_class) }
        is_by_name = @calls.classes_of(record).one? && choosers.all? { |it| it.owner.name&.start_with?("Draper::") }
        decorator = Classes.find("#{record.model.name}Decorator") if is_by_name
        decorator.is_a?(Class) ? [Value::Instance.new(decorator, [[record]])] : Value::UNKNOWN
      end
    end
  end
end
