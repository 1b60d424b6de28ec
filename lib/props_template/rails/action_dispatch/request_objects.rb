# frozen_string_literal: true

module Props
  # Where a request keeps its session, flash and cookies.
  # @api private
  module RequestObjects
    KEYS = %w[rack.session rack.session.options action_dispatch.request.flash_hash action_dispatch.cookies].freeze

    # Those that have been made so far. Each keeps its content in its own instance variables.
    def self.of(request) = request.env.values_at(*KEYS).compact
  end
end
