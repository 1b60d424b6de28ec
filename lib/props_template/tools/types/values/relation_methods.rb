# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../code/reflection"
require_relative "../model/value"
require_relative "aggregates"
require_relative "known"

module Props
  module Types
    # What the query methods of a model or a relation give.
    # @api private
    class RelationMethods
      NARROWING = %w[
        all and annotate distinct eager_load except excluding extending in_order_of includes invert_where joins
        left_joins left_outer_joins limit load load_async lock merge missing none not offset only or order preload
        readonly references reload reorder reverse_order rewhere strict_loading unscope unscoped where with without
      ].freeze

      FINDING = %w[
        create! create_or_find_by! find_by! find_or_create_by! find_sole_by first! first_or_create! last! sole take!
      ].freeze

      BUILDING = %w[build create find_or_create_by find_or_initialize_by first_or_create first_or_initialize new].freeze

      def initialize(calls, columns)
        @calls = calls
        @aggregates = Aggregates.new(columns)
      end

      # nil for a method that is not a query's. +list+ is the relation.
      def call(list, name, arguments)
        return grouped(list, name) if list.kind == :grouped || name == "group"

        record = Value.only(list.item, Value::Record) or return of_gem(list, name)
        model = record.model
        return own_method(list, model, name, arguments) if own?(model, name)

        of_gem(list, name) || query(list, record, name, arguments)
      end

      private

      # Each calculation gives a Hash, and the rows may have any columns.
      def grouped(list, name)
        case name
        when *NARROWING, "group", "having", "select" then Value.list(Value::UNKNOWN, :grouped)
        when "count" then Value.dict({}, Value::INTEGER)
        when "size", "sum" then Value::UNKNOWN
        else of_gem(list, name)
        end
      end

      def of_gem(list, name) = Known.of_relation(name).then { |found| found == :same ? [list] : found }

      # Whether it is a class method that Rails does not give every model.
      def own?(model, name)
        method = Reflection.find(model.singleton_class, name) if model.respond_to?(name)
        method && (ModelSchema.scope?(method) || !Reflection.stock_method?(method))
      end

      # A relation hands a call to its model only if it has no such method itself.
      def own_method(list, model, name, arguments)
        method = model.method(name)
        return [list] if ModelSchema.scope?(method)
        return Value::UNKNOWN if ::ActiveRecord::Relation.method_defined?(name) && !Known.of_relation(name)

        own = @calls.code.call(Value::Constant.new(model), method.unbind, arguments)
        own.presence || of_gem(list, name) || Value::UNKNOWN
      end

      def query(list, record, name, arguments)
        return [list] if NARROWING.include?(name)
        return Value.optional(Value::INTEGER) if name in "limit_value" | "offset_value"

        finder(record, name, arguments) || @aggregates.call(record.model, name, arguments)
      end

      def finder(record, name, arguments)
        case name
        when *FINDING then one_or_many(record, arguments)
        when *BUILDING then one_or_many(record.with(origin: :unsaved), arguments)
        when "find_by" then [record, Value::NULL]
        when "find" then found_by_id(record, arguments)
        when "select", "reselect" then selected(record, arguments)
        end
      end

      # `create!` makes a record of each Hash in an Array. A condition as an Array starts with its SQL.
      def one_or_many(record, arguments)
        list = Value.only(arguments.first, Value::List)
        list&.item&.all?(Value::Dict) ? Value.list([record]) : [record]
      end

      # An Array of ids gives an Array.
      def found_by_id(record, arguments)
        return if arguments.empty?
        return Value.list([record]) if arguments.size > 1 || arguments.first.any?(Value::List)

        is_one = Value.present(arguments.first).all? { |option| Value.widened(option) in :integer | :string }
        is_one ? [record] : Value::UNKNOWN
      end

      # SQL may give a column's name to anything.
      def selected(record, arguments)
        return if arguments.empty?

        is_plain = arguments.all? { |argument| record.model.columns_hash.key?(Value.text(argument)) }
        is_plain ? Value.list([record.with(origin: :selected)], :relation) : Value::UNKNOWN
      end
    end
  end
end
