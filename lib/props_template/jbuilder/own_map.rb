# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../json_text"

module Props
  module Jbuilder
    # Writes the elements of a collection whose `map` is not Ruby's. Jbuilder's array is whatever that `map` gives.
    #
    #   def map = super.reverse
    #
    # Each element is written in its turn, and `map` gets it as parsed JSON. A `map` that only passes the call on gives
    # those back, unchanged and in order, and there is no more to do. After this one, the array is written again.
    # @api private
    class OwnMap
      # What a block that wrote nothing gives. It is left out of the array.
      class Blank
        def empty? = true
      end

      BLANK = Blank.new.freeze

      def initialize(document)
        @document = document
        @written = []
      end

      def write(items)
        result = nil
        @document.joined_array { result = items.map { |item| element { yield item } } }
        unless Array === result
          raise BadArgument, "array! needs a collection whose `map` gives an Array, not #{result.class}"
        end

        elements = result.reject { |value| BLANK.equal?(value) }
        write_again(elements) unless elements.eql?(JsonText.parse("[#{@written.join(",")}]"))
      end

      private

      def element
        json = nil
        @document.item(true) do
          @document.choose_all # `map` may filter by a key that is not chosen.
          yield
          json = @document.content
        end
        return BLANK unless json

        @written << json
        JsonText.parse(json)
      end

      def write_again(elements)
        all = JsonText.parse(@document.content)
        earlier = all.first(all.size - @written.size)
        @document.become_null
        @document.become_array
        @document.embed((earlier + elements).to_json)
      end
    end
  end
end
