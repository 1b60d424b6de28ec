# frozen_string_literal: true

require_relative "../model/value"
require_relative "scalar_methods"

module Props
  module Types
    # What the common methods of Arrays, relations and Hashes give. Each gives nil for a method that it does not know.
    # @api private
    module CollectionMethods
      # These yield each item.
      ITERATING = %w[
        all? any? collect count detect each filter filter_map find find_each flat_map group_by index_by index_with map
        max_by min_by none? one? partition reject reverse_each select sort_by sum to_h uniq
      ].freeze

      SAME_ITEMS = %w[
        - & as_json compact_blank drop dup each each_entry filter find_each freeze load_async reject reverse
        reverse_each select shuffle sort sort_by to_a to_ary to_set uniq without
      ].freeze

      ONE_ITEM = %w[[] detect find first last max max_by min min_by sample second take].freeze

      PLAIN = Value.table(
        Value::INTEGER => "count length size", Value::STRING => "join to_sentence",
        Value::BOOLEAN => "all? any? empty? exclude? has_key? include? intersect? key? many? member? none? one?"
      )

      class << self
        # The items that walking +value+ gives.
        def items(value)
          Value.map(Value.plain(value)) do |option|
            case option
            in Value::NULL then []
            in Value::List[item, _, _] then item
            in :errors then [:error]
            else Value::UNKNOWN
            end
          end
        end

        # What `[*value]` gives.
        def splatted(value)
          return value if Value.only(value, Value::List)&.elements

          Value.list(Value.map(Value.plain(value)) { |it| ScalarMethods.classes(it) == [String] ? [it] : items([it]) })
        end

        # What the method +name+ of +receiver+ gives its block.
        def yielded(receiver, name)
          case name
          when "each_with_index" then [items(receiver), Value::INTEGER]
          when "times", "upto", "downto" then [Value::INTEGER]
          when "tap", "then" then [receiver]
          when "transform_values" then [Value.map(receiver) { _1.is_a?(Value::Dict) ? entries(_1) : Value::UNKNOWN }]
          when *ITERATING, "each_pair" then receiver.all?(Value::Dict) ? [pair(receiver)] : [items(receiver)]
          else []
          end
        end

        # +result+ is the value of the block, or nil if there is none.
        def of_list(list, name, arguments, result)
          return if name == "as_json" && (arguments.any? || list.item.any? { _1 in Value::Record | Value::Instance })
          return same_items(list, name, arguments) if SAME_ITEMS.include?(name)

          (result && with_block(list, name, arguments, result)) || picked(list, name, arguments) ||
            combined(list, name, arguments) || PLAIN[name]
        end

        def of_dict(dict, name, arguments, result)
          return dict_with_block(dict, name, result) if result

          case name
          when "[]" then entry(dict, arguments.first, Value::NOTHING)
          when "fetch" then entry(dict, arguments.first, arguments.fetch(1, Value::UNKNOWN))
          when "merge" then merged(dict, arguments)
          when "freeze", "dup", "to_h" then [dict] if arguments.empty?
          when "except" then without(dict, arguments)
          when "values" then Value.list(entries(dict))
          when "presence" then [dict, Value::NULL]
          else PLAIN[name]
          end
        end

        private

        def entries(dict) = Value.union(*dict.pairs.values, dict.rest || [])

        def pair(dicts) = Value.tuple([Value::UNKNOWN, Value.map(dicts) { |dict| entries(dict) }])

        # Only a key that is spelled as the Hash spells it is surely found.
        def without(dict, keys)
          keys = keys.map { |key| Value.object(key) { return nil } }
          [dict.with(pairs: dict.pairs.except(*keys))] if (keys - dict.pairs.keys).empty?
        end

        def mapped(name, result)
          case name
          when "map", "collect" then Value.list(result)
          when "filter_map" then Value.list(Value.truthy(result))
          when "flat_map" then Value.list(Value.map(Value.plain(result)) { |it| flattened(it) })
          when "to_h" then Value.dict({}, Value.map(result) { |pair| pair.try(:elements)&.[](1) || Value::UNKNOWN })
          end
        end

        def flattened(option) = option.is_a?(Value::List) ? option.item : [option]

        def with_block(list, name, arguments, result)
          case name
          when "index_by" then Value.dict({}, list.item)
          when "index_with" then Value.dict({}, result)
          when "group_by" then Value.dict({}, Value.list(list.item))
          when "partition" then Value.tuple([Value.list(list.item)] * 2)
          when "sum" then total(result, arguments)
          else mapped(name, result)
          end
        end

        def dict_with_block(dict, name, result)
          return mapped(name, result) || PLAIN[name] unless name == "transform_values"

          [dict.with(pairs: dict.pairs.transform_values { result }, rest: dict.rest && result)]
        end

        def total(terms, arguments)
          options = Value.union(Value.present(terms), arguments.first || Value::INTEGER)
          kinds = options.map { |option| Value.widened(option) }.uniq
          (kinds - ScalarMethods::NUMBERS).empty? ? kinds : Value::UNKNOWN
        end

        def same_items(list, name, arguments)
          return [list] if (name in "freeze" | "to_a" | "dup") && list.kind == :array

          removed = Value.only(arguments.first, Value::List)&.elements if name == "-"
          return Value.tuple(list.elements - removed) if list.elements && removed && literals?(list.elements + removed)

          Value.list(list.item, list.kind == :guessed ? :guessed : :array)
        end

        def literals?(values) = values.all? { |value| Value.only(value, Value::Literal) }

        def picked(list, name, arguments)
          return list.item if (name in "max" | "min") && arguments.empty? && list.elements.present?

          kinds = arguments.map { |argument| argument.map { |option| Value.widened(option) }.uniq }
          return Value.optional(list.item) if ONE_ITEM.include?(name) && kinds == (name == "[]" ? [Value::INTEGER] : [])

          Value.list(list.item) if %w[first last take sample].include?(name)
        end

        def combined(list, name, arguments)
          case name
          when "compact" then Value.list(Value.present(list.item))
          when "presence" then [list, Value::NULL]
          when "to_h" then mapped(name, list.item)
          when "sum" then total(list.item, arguments)
          when "+", "|" then Value.list(Value.union(list.item, items(arguments.first || Value::UNKNOWN)))
          end
        end

        # A String and a Symbol are one key to some Hashes and two to others, so the twin of a key may or may not be
        # found.
        def entry(dict, key, default)
          literal = Value.only(key, Value::Literal) or return Value.union(entries(dict), default)
          found = dict.pairs[literal.value]
          return dict.optional.include?(literal.value) ? Value.union(found, default) : found if found

          twins = dict.pairs.select { |other, _| other.to_s == literal.value.to_s }.values
          Value.union(*twins, dict.rest || [], twins.any? || dict.rest ? default : Value::UNKNOWN)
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
