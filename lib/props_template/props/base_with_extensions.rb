# frozen_string_literal: true

require_relative "base"
require_relative "document"

module Props
  # The builder behind a Template. An application may override `format_key`, `key_format` and `result!` here.
  class BaseWithExtensions < Base
    # The Template and the view.
    attr_reader :builder, :context

    def initialize(builder, context = nil, options = {})
      @builder = builder
      @context = context
      @document = Document.new(self, context, options[:sink])
      super()
    end

    private

    def honours_options? = true
  end
end
