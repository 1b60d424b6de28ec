# frozen_string_literal: true

require_relative "../error"

module Props
  module Jbuilder
    # A key was set in a block that is `null`.
    class NullError < NoMethodError
      include Error
    end

    # A key was set in a block that holds an array.
    class ArrayError < StandardError
      include Error
    end

    # Two values cannot be merged, such as an array and an object.
    class MergeError < StandardError
      include Error
    end

    # The view needs the jbuilder gem, which is not loaded.
    class NeedsJbuilderError < StandardError
      include Error
    end
  end
end
