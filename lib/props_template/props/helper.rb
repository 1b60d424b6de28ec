# frozen_string_literal: true

require_relative "options"

module Props
  # View helpers.
  module Helper
    # Starts a chain of options.
    def with = Options.new
  end
end
