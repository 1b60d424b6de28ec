# frozen_string_literal: true

module Props
  module Jbuilder
    # JSON that the application's encoder has written, and that goes into the document as it is.
    # @api private
    class Verbatim < String; end
  end
end
