# frozen_string_literal: true

require_relative "../native"
require_relative "document"
require_relative "dsl"
require_relative "key_hooks"

module Props
  # A builder that sets keys only through `set!`, and ignores the options of blocks.
  class Base < Native::Builder
    include DSL
    include KeyHooks

    def initialize(_encoder = nil)
      super(@document ||= Document.new(self))
    end

    private

    def honours_options? = false
  end
end
