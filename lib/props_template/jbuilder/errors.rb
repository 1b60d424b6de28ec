# frozen_string_literal: true

module Props
  module Jbuilder
    # A key was set in a block that is `null`.
    class NullError < NoMethodError; end

    # A key was set in a block that holds an array.
    class ArrayError < StandardError; end

    # Two values cannot be merged, such as an array and an object.
    class MergeError < StandardError; end

    # The view needs the jbuilder gem, which is not loaded.
    class NeedsJbuilderError < StandardError; end
  end
end
