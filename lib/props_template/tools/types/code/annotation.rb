# frozen_string_literal: true

require_relative "../../../rails/active_record/models"
require_relative "../error"
require_relative "../model/value"
require_relative "classes"

module Props
  module Types
    # Reads a type that a comment gives in RBS's syntax.
    # @api private
    module Annotation
      SCALARS = {
        "String" => :string, "Symbol" => :symbol, "Integer" => :integer, "Float" => :float, "Numeric" => :float,
        "BigDecimal" => :decimal, "Date" => :date, "Time" => :time, "DateTime" => :time,
        "ActiveSupport::TimeWithZone" => :time, "ActiveSupport::Duration" => :duration, "TrueClass" => :boolean,
        "FalseClass" => :boolean
      }.freeze

      LISTS = { "Array" => :array, "Set" => :array, "Enumerable" => :array,
                "ActiveRecord::Relation" => :relation }.freeze

      class << self
        # The Value that +text+ describes. The brackets keep the parser from stopping before the end of it.
        def read(text)
          load_parser
          value(::RBS::Parser.parse_type("(#{text}\n)"))
        rescue LoadError
          raise Error, "reading it takes the rbs gem. Add gem \"rbs\", require: false to the Gemfile"
        rescue ::RBS::ParsingError
          raise Error, "#{text} is not a type in RBS's syntax"
        end

        private

        def load_parser = require("rbs")

        def value(type)
          case type.class.name.demodulize
          when "ClassInstance" then instance(type.name.to_s.delete_prefix("::"), values(type.args))
          when "Optional" then Value.union(value(type.type), Value::NOTHING)
          when "Union" then Value.union(*values(type.types))
          when "Tuple" then Value.tuple(values(type.types))
          when "Record" then record(type)
          when "Literal" then Value.literal(type.literal)
          else keyword(type.to_s)
          end
        end

        def values(types) = types.map { |type| value(type) }

        def keyword(text)
          { "bool" => Value::BOOLEAN, "nil" => Value::NOTHING, "untyped" => Value::UNKNOWN, "top" => Value::UNKNOWN }
            .fetch(text) { raise Error, "#{text} is not the type of a value in JSON" }
        end

        def record(type)
          optional = type.try(:optional_fields).to_h
          [Value::Dict.new(type.fields.merge(optional).transform_values { |it| value(it) }, nil, optional.keys, false)]
        end

        def instance(name, arguments)
          return [SCALARS[name]] if SCALARS.key?(name)
          return Value.list(arguments.fetch(0, Value::UNKNOWN), LISTS[name]) if LISTS.key?(name)
          return Value.dict({}, arguments.fetch(1, Value::UNKNOWN)) if name == "Hash"

          type = Classes.find(name) or raise Error, "there is no class named #{name}"
          type.is_a?(Class) && Models.model?(type) ? [Value::Record.new(type, :stored)] : Value::UNKNOWN
        end
      end
    end
  end
end
