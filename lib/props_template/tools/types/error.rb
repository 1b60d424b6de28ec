# frozen_string_literal: true

require_relative "../../error"

module Props
  module Types
    # A view whose type cannot be worked out, for a reason that its author can put right.
    class Error < StandardError
      include Props::Error

      # The database cannot be asked, so no view's type can be trusted.
      class NoDatabase < Error; end
    end
  end
end
