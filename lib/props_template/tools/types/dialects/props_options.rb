# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # The Value of a chain of options that starts at `with`. It is the Hash that Props::Options would hold.
    # @api private
    module PropsOptions
      NONE = [Value::Dict.new({}.freeze, nil, [].freeze, true)].freeze

      class << self
        def options?(value) = Value.only(value, Value::Dict)&.is_options

        # The options in +value+, which may be left out. Gives nil if it may hold any.
        def pairs_in(value) = value.nil? || value == Value::NOTHING ? {} : Value.pairs(value)

        def chain(value, name, arguments)
          return Value::UNKNOWN if arguments.empty? || arguments.include?(Value::SPLAT)

          added = pairs(name, *arguments.values_at(0, 1)) or return Value::UNKNOWN
          [value.first.with(pairs: value.first.pairs.merge(added))]
        end

        private

        def pairs(name, first, settings)
          case name
          when "partial" then { partial: Value.tuple([first, settings || Value.dict({})]) }
          when "defer" then { defer: Value.tuple([first, with_placeholder(settings)]) }
          when "id_key" then { key: first }
          when "dig" then { dig: first }
          when "cache" then { cache: first }
          when "fragment" then {}
          end
        end

        def with_placeholder(settings)
          given = settings ? Value.pairs(settings) : {}
          given ? Value.dict({ placeholder: Value.dict({}), **given }) : Value::UNKNOWN
        end
      end
    end
  end
end
