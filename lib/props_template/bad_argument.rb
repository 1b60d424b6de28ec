# frozen_string_literal: true

require_relative "foreign_error"

module Props
  # `raise BadArgument, "..."` raises a plain ArgumentError that is also a Props::Error.
  # @api private
  module BadArgument
    def self.exception(message) = ForeignError.of(ArgumentError, message)
  end
end
