# frozen_string_literal: true

require_relative "error"

module Props
  # Makes an error whose class is Ruby's or another gem's, and which `rescue Props::Error` catches all the same.
  # @api private
  module ForeignError
    def self.of(type, message) = type.new(message).extend(Error)
  end
end
