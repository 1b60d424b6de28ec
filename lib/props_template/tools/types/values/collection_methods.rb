# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What the common methods of Arrays, relations and Hashes give. Each gives nil for a method that it does not know.
    # @api private
    module CollectionMethods
      # These yield each item.
      ITERATING = %w[
        all? any? collect count detect each filter filter_map find find_each flat_map group_by index_by map max_by
        min_by none? reject reverse_each select sort_by sum to_h uniq
      ].freeze

      SAME_ITEMS = %w[
        - & as_json drop dup each each_entry filter find_each freeze load_async reject reverse reverse_each select
        shuffle sort sort_by to_a to_ary uniq without
      ].freeze

      ONE_ITEM = %w[detect find first last max max_by min min_by sample second take].freeze

      class << self
        # The items that walking +value+ gives.
        def items(value)
          Value.map(value) do |option|
            next [] if option == Value::NULL

            option.is_a?(Value::List) ? option.item : Value::UNKNOWN
          end
        end

        # What the method +name+ of +receiver+ gives its block.
        def yielded(receiver, name)
          case name
          when "each_with_index" then [items(receiver), Value::INTEGER]
          when "times", "upto", "downto" then [Value::INTEGER]
          when "tap", "then" then [receiver]
          when *ITERATING then [items(receiver)]
          else []
          end
        end

        # +result+ is the value of the block, or nil if there is none.
        def of_list(list, name, arguments, result)
          return mapped(name, result) if result && mapped(name, result)
          return if name == "as_json" && (arguments.any? || list.item.any?(Value::Record))
          return same_items(list, name, arguments) if SAME_ITEMS.include?(name)

          picked(list, name, arguments) || combined(list, name, arguments)
        end

        # The same for a receiver of any kind.
        def mapped(name, result)
          case name
          when "map", "collect" then Value.list(result)
          when "filter_map" then Value.list(Value.present(result))
          end
        end

        def of_dict(dict, name, arguments)
          case name
          when "[]" then entry(dict, arguments.first, Value::NOTHING)
          when "fetch" then entry(dict, arguments.first, arguments.fetch(1, Value::UNKNOWN))
          when "merge" then merged(dict, arguments)
          when "freeze", "dup", "to_h" then [dict] if arguments.empty?
          when "size", "count" then Value::INTEGER
          end
        end

        private

        def same_items(list, name, arguments)
          return [list] if (name in "freeze" | "to_a" | "dup") && list.kind == :array

          removed = Value.only(arguments.first, Value::List)&.elements if name == "-"
          return Value.tuple(list.elements - removed) if list.elements && removed && literals?(list.elements + removed)

          Value.list(list.item, list.kind == :guessed ? :guessed : :array)
        end

        def literals?(values) = values.all? { |value| Value.only(value, Value::Literal) }

        def picked(list, name, arguments)
          is_one = if name == "[]"
                     arguments.map do |it|
                       it.map do
                         Value.widened(_1)
                       end
                     end == [Value::INTEGER]
                   else
                     arguments.empty?
                   end
          return Value.union(list.item, Value::NOTHING) if is_one && [*ONE_ITEM, "[]"].include?(name)

          Value.list(list.item) if %w[first last take sample].include?(name)
        end

        def combined(list, name, arguments)
          case name
          when "size", "count" then Value::INTEGER
          when "compact" then Value.list(Value.present(list.item))
          when "presence" then [list, Value::NULL]
          when "+", "|" then Value.list(Value.union(list.item, items(arguments.first || Value::UNKNOWN)))
          end
        end

        # A String and a Symbol are one key to some Hashes, so a miss on a twin says nothing.
        def entry(dict, key, default)
          literal = Value.only(key, Value::Literal)
          found = dict.pairs[literal.value] if literal
          return Value.union(*dict.pairs.values, dict.rest || [], default) unless found

          dict.optional.include?(literal.value) ? Value.union(found, default) : found
        end

        def merged(dict, arguments)
          other = Value.only(arguments.first, Value::Dict) if arguments.one?
          return unless other && other.rest.nil? && other.optional.empty?

          [dict.with(pairs: dict.pairs.merge(other.pairs), optional: dict.optional - other.pairs.keys)]
        end
      end
    end
  end
end
