# frozen_string_literal: true

module Props
  # A helper that is called as the view wrote it.
  # @api private
  class PlainCall
    def initialize(receiver, name)
      @receiver = receiver
      @name = name
    end

    def call(...) = @receiver.__send__(@name, ...)
  end
end
