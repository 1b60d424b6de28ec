# frozen_string_literal: true

require_relative "spelling"

module Props
  module Jbuilder
    # The spelling under Oj or Yajl. They have rules and options of their own for objects, so they write each of those.
    # @api private
    class LibrarySpelling < Spelling
      # Oj passes its options to the first `as_json` of a document, and to no other. After a value, a witness shows
      # whether that value took them. Before a value, it takes them itself.
      class Witness
        attr_reader :saw_options

        def as_json(*options)
          @saw_options = options.any?
          0
        end
      end

      def initialize(...)
        super
        witnesses = { "first" => Witness.new, "second" => Witness.new }.tap(&:to_json)
        @passes_options_once = witnesses.values.map(&:saw_options) == [true, false]
        @has_options = true
      end

      def for_document = @passes_options_once ? dup : self

      private

      def simplify_object(value) = verbatim(value)

      # The value stands in a Hash, as it does in the document, because Oj can be set to treat Arrays in another way.
      def encode(value)
        return { "value" => value }.to_json.delete_prefix('{"value":').chop unless @passes_options_once

        @has_options ? encode_with_options(value) : encode_without_options(value)
      end

      def encode_with_options(value)
        witness = Witness.new
        json = { "value" => value, "witness" => witness }.to_json
        @has_options = witness.saw_options
        json.delete_prefix('{"value":').delete_suffix(',"witness":0}')
      end

      def encode_without_options(value)
        json = { "witness" => Witness.new, "value" => value }.to_json
        json.delete_prefix('{"witness":0,"value":').chop
      end
    end
  end
end
