# frozen_string_literal: true

module Props
  # View helpers.
  module Helper
    # Starts a chain of options.
    def with = Options.new
  end
end
