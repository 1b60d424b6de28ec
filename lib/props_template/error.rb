# frozen_string_literal: true

module Props
  # Every error that this gem raises is a kind of this, whatever its class.
  #
  #   Props.encode { |json| json.child! } rescue Props::Error === $!  # => true, for an ArgumentError
  module Error; end
end
