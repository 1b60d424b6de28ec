# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../document/values"
require_relative "../json_text"
require_relative "../stock/stock"
require_relative "verbatim"

module Props
  module Jbuilder
    # Gives the native writer the values and keys that it cannot write itself, as Rails' own encoder would have them.
    # @api private
    class Spelling
      # Before Rails 7.1, `to_json` gives every `as_json` a Hash of options.
      AS_JSON_ARGUMENTS = ActiveSupport.version < Gem::Version.new("7.1") ? [{}.freeze] : []

      # What `start_merging` takes.
      attr_reader :habits

      # The encoder ignores the `as_json` of a subclass of each of +unasked_classes+.
      def initialize(habits, unasked_classes)
        @habits = habits
        @unasked_classes = unasked_classes
      end

      # This one has no state, so all documents share it.
      def for_document = self

      # One step towards a core value.
      def simplify(value)
        return verbatim(value) if String === value && own_to_json?(value, String)

        case value
        when Float then Verbatim.new([value].to_json[1...-1])
        when *@unasked_classes then plain(value)
        when Hash, Array then by_as_json(value)
        else simplify_object(value)
        end
      end

      def hash_key(key)
        return Values.text(key) if key in Integer | String | Symbol

        JsonText.parse({ key => 0 }.to_json).keys.first.to_s # Oj can be set to give Symbols.
      end

      private

      # A String may write itself, as one that masks a secret does. Only the encoder knows whether it lets it.
      def own_to_json?(value, core)
        !Stock.owner_of(value).instance_method(:to_json).owner.equal?(core.instance_method(:to_json).owner)
      end

      # What ActiveSupport leaves to the json gem is left to it here too.
      def simplify_object(value)
        defined?(::JSON::Fragment) && ::JSON::Fragment === value ? verbatim(value) : by_as_json(value)
      end

      def by_as_json(value) = Values.simplify(value, *AS_JSON_ARGUMENTS.map(&:dup)) { as_it_is(value) }

      # For a value whose `as_json` is the value itself.
      def as_it_is(value)
        case value
        when Hash then own_to_json?(value, Hash) ? verbatim(value) : plain(value)
        when Array then own_to_json?(value, Array) ? verbatim(value) : plain(value)
        when String, Symbol then Values.text(value)
        else verbatim(value)
        end
      end

      def plain(value)
        case value
        when Hash then {}.merge!(value)
        when Array then Array.new(value)
        else Values.text(String.new(value))
        end
      end

      def verbatim(value)
        json = encode(value)
        Values.raw(json) # It raises for anything but one JSON value.
        Verbatim.new(json)
      end

      def encode(value) = [value].to_json[1...-1]
    end
  end
end
