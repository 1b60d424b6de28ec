# frozen_string_literal: true

require_relative "shape"

module Props
  module Types
    # The named type of a view or a partial. It exists before its shape does, so that the shape can refer to it.
    # @api private
    class Definition
      # +role+ is :own for what +file+ writes, :page for the whole response, with the layout around that, and
      # :declared for a type that the application's signatures name.
      attr_reader :file, :role

      attr_accessor :shape

      def initialize(file, role = :own, shape = nil)
        @file = file
        @role = role
        @shape = shape
      end

      # Where the whole of it is written.
      def place = Shape::Place.new(file, 1, "", nil)

      def inspect = "#<#{self.class} #{file.name}>"
    end
  end
end
