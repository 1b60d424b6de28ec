# frozen_string_literal: true

require "set"
require_relative "builder_call"

module Props
  module Keys
    # The variables that hold the builder somewhere in one file: `json`, and the `j` of `json.author { |j| }`.
    # @api private
    class Builders
      attr_reader :dialect

      def initialize(outline, dialect)
        @dialect = dialect
        @names = Set["json"]
        outline.nodes.each { |node| @names.merge(Array(call_in(node)&.builder_parameter)) }
      end

      # Whether +node+ reads one of them.
      def include?(node) = @names.include?(node.variable)

      # The BuilderCall that +node+ is, or nil.
      def call_in(node) = (BuilderCall.new(node, @dialect) if node.call? && node.receiver && include?(node.receiver))
    end
  end
end
