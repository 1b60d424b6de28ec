# frozen_string_literal: true

require_relative "../../../rails/active_record/model_schema"
require_relative "../../../stock/stock"
require_relative "../model/value"
require_relative "columns"

module Props
  module Types
    # What the query methods of a model or a relation give.
    # @api private
    module RelationMethods
      NARROWING = %w[
        all and distinct eager_load excluding in_order_of includes joins left_joins left_outer_joins limit load merge
        none not offset or order preload readonly references reload reorder reverse_order rewhere strict_loading unscope
        unscoped where
      ].freeze

      class << self
        # nil for a method that is not a query's. +list+ is the relation.
        def call(list, name, arguments)
          record = Value.only(list.item, Value::Record) or return
          return own_method(list, record.model, name) if own?(record.model, name)

          value = query(list, record, name, arguments) or return
          Stock.methods_of?(record.model.singleton_class, name.to_sym) ? value : Value::UNKNOWN
        end

        private

        # Whether it is a class method that not every model has. Rails may copy a stock one to the model.
        def own?(model, name)
          return false if !model.respond_to?(name) || ::ActiveRecord::Base.is_a?(model.method(name).owner)

          !Stock.methods_of?(model.singleton_class, name.to_sym)
        end

        def query(list, record, name, arguments)
          return [list] if NARROWING.include?(name)

          finder(record, name, arguments) || calculation(record.model, name, arguments)
        end

        def own_method(list, model, name) = ModelSchema.scope?(model.method(name)) ? [list] : Value::UNKNOWN

        def finder(record, name, arguments)
          case name
          when "find_by!", "first!", "last!", "take!", "sole", "find_sole_by", "create!" then [record]
          when "find_by" then [record, Value::NULL]
          when "find" then found_by_id(record, arguments)
          when "new", "build" then [record.with(origin: :partial)]
          when "select" then selected(record, arguments)
          end
        end

        # An Array of ids, which a parameter can also be, gives an Array. A view that reads the result takes it for one.
        def found_by_id(record, arguments)
          return if arguments.empty?

          is_many = arguments.size > 1 || arguments.first.any?(Value::List)
          is_many ? Value.list([record]) : [record.with(origin: :guessed)]
        end

        # SQL may give a column's name to anything.
        def selected(record, arguments)
          return if arguments.empty?

          is_plain = arguments.all? { |argument| column(record.model, argument) }
          is_plain ? Value.list([record.with(origin: :partial)], :relation) : Value::UNKNOWN
        end

        def calculation(model, name, arguments)
          columns = arguments.map { |argument| column(model, argument) || Value::UNKNOWN }
          case name
          when "exists?" then Value::BOOLEAN
          when "ids" then Value.list(column(model, Value.literal(model.primary_key)) || Value::UNKNOWN)
          when "pluck" then Value.list(columns.one? ? columns.first : Value.tuple(columns))
          when "minimum", "maximum" then extreme(columns.first)
          end
        end

        # The least of an enum is its number, or its name, by the version of Rails.
        def extreme(value)
          value && Value.present(value).all?(Symbol) ? Value.union(value, Value::NOTHING) : Value::UNKNOWN
        end

        def column(model, argument)
          name = Value.text(argument)
          Columns.value(model, name) if model.columns_hash.key?(name)
        end
      end
    end
  end
end
