# frozen_string_literal: true

require "delegate"
require_relative "../json_text"

module Props
  module Jbuilder
    # Writes the elements of a collection whose `map` is not Ruby's. Jbuilder's array is whatever that `map` gives.
    #
    #   def map = super.reverse
    #
    # Each element is written in its turn, and `map` gets a stand-in for it. A `map` that only passes the call on gives
    # those back, unread and in order, and there is no more to do. After this one, the array is written again.
    # @api private
    class OwnMap
      # Stands for the Hash that Jbuilder's block gives.
      class Element < Delegator
        def initialize(&read) # rubocop:disable Lint/MissingSuper
          @read = read
        end

        def __getobj__ = @read.call

        def as_json(...) = __getobj__.as_json(...)
      end

      # What a block that wrote nothing gives. It is left out of the array.
      module Blank
        def self.empty? = true
      end

      def initialize(document)
        @document = document
        @given = []
        @values = {}
        @start = nil
      end

      def write(items, &)
        result = nil
        @document.joined_array { result = map(items, &) }
        write_again(result) unless @values.empty? && same?(result)
      end

      private

      def map(items)
        @start = @document.element_count
        result = items.map { |item| @given.push(element { yield item }).last }
        return result if Array === result

        raise ArgumentError, "array! needs a collection whose `map` gives an Array, not #{result.class}"
      end

      # Once `map` has read one element, it is likely to read each, and parsing the whole array each time is quadratic.
      def element
        index = @document.element_count
        json = nil
        @document.item(true) do
          yield
          json = @document.content if @values.any?
        end
        return Blank if @document.element_count == index

        @values[index] = JsonText.parse(json) if json
        Element.new { @values.fetch(index) { read_all[index] } }
      end

      def read_all
        JsonText.parse(@document.content).each_with_index { |value, index| @values[index] ||= value }
        @values
      end

      def same?(result) = result.size == @given.size && result.zip(@given).all? { |ours, given| ours.equal?(given) }

      def write_again(result)
        earlier = read_all.values_at(*0...@start)
        json = (earlier + result.reject { |value| Blank.equal?(value) }).to_json
        @document.become_null
        @document.become_array
        @document.embed(json)
      end
    end
  end
end
