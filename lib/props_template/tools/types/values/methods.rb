# frozen_string_literal: true

require_relative "../code/classes"
require_relative "../model/value"
require_relative "collection_methods"
require_relative "record_methods"
require_relative "relation_methods"
require_relative "scalar_methods"

module Props
  module Types
    # What a call on a Value gives. It hands each option of the receiver to the table of its kind.
    # @api private
    class Methods
      CLOCKS = { %w[Time now] => :time, %w[Time current] => :time, %w[DateTime now] => :time, %w[Date today] => :date,
                 %w[Date current] => :date, %w[SecureRandom uuid] => :string, %w[SecureRandom hex] => :string,
                 %w[I18n locale] => :symbol, %w[I18n l] => :string }.freeze

      attr_reader :records

      def initialize(database)
        @database = database
        @records = RecordMethods.new(database)
      end

      # +result+ is the value of the call's block, or nil if it has none.
      def call(receiver, name, arguments = [], result = nil)
        return sent(receiver, name, arguments) if %w[send public_send try try!].include?(name)

        Value.map(receiver) { |option| of_option(option, name, arguments, result) }
      end

      # `receiver&.name`. A variable that is known only by its name may well be nil.
      def safely(receiver)
        may_be_nil = receiver.any? { |it| it in Value::NULL | :unknown | Value::Record[_, :guessed] | Value::List }
        Value.union(yield(Value.present(receiver)), may_be_nil ? Value::NOTHING : [])
      end

      # What `extract!` reads. A guess is dropped unless its model has each of +names+.
      def extracted(object, name, names = [name])
        Value.map(object) do |option|
          case option
          in Value::Dict then CollectionMethods.of_dict(option, "fetch", [Value.literal(name.to_sym)])
          in Value::Record[_, :guessed] unless names.all? { |it| records.responds?(option, it) } then Value::UNKNOWN
          in :unknown then Value::UNKNOWN
          else of_option(option, name, [], nil)
          end
        end
      end

      # The value of a variable that only its +name+ tells of. The view calls the methods +calls+ on it.
      def guess(name, folder, calls)
        name = name.delete_prefix("@")
        if (model = @database.model_named(name, folder))
          record = Value::Record.new(model, :guessed)
          return calls.all? { |it| records.responds?(record, it) } ? [record] : Value::UNKNOWN
        end
        model = @database.model_named(name.singularize, folder)
        model ? Value.list([Value::Record.new(model, :guessed)], :guessed) : Value::UNKNOWN
      end

      # A constant's value may differ by environment, so only its kind counts. A list of names is taken as it is.
      def constant(path)
        case (value = Classes.find(path))
        when Module then [Value::Constant.new(value)]
        when Array then value.any? && value.all?(Symbol) ? Value.tuple(value.map { Value.literal(_1) }) : Value::UNKNOWN
        else [Value::CLASSES.fetch(value.class, :unknown)]
        end
      end

      private

      def sent(receiver, name, (method, *arguments))
        method = Value.text(method) or return Value::UNKNOWN
        return call(receiver, method, arguments) unless name.start_with?("try")

        safely(receiver) { |present| call(present, method, arguments) }
      end

      def of_option(option, name, arguments, result)
        found = case option
                when Value::Record then records.call(option, name, arguments)
                when Value::List then of_list(option, name, arguments, result)
                when Value::Dict then CollectionMethods.of_dict(option, name, arguments) unless result
                when Value::Constant then of_constant(option.value, name, arguments, result)
                else return of_scalar(option, name, arguments, result)
                end
        found || of_scalar(:unknown, name, arguments, result)
      end

      def of_scalar(option, name, arguments, result)
        (CollectionMethods.mapped(name, result) if result && option == :unknown) ||
          ScalarMethods.call(option, name, arguments)
      end

      def of_list(list, name, arguments, result)
        query = RelationMethods.call(list, name, arguments) unless list.kind == :array || result
        query || CollectionMethods.of_list(list, name, arguments, result)
      end

      def of_constant(type, name, arguments, result)
        return CLOCKS[[type.name, name]]&.then { |option| [option] } || Value::UNKNOWN unless @database.stored?(type)

        of_list(Value::List.new([Value::Record.new(type, :stored)], :relation, nil), name, arguments, result)
      end
    end
  end
end
