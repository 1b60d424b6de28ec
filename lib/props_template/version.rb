# frozen_string_literal: true

module Props
  VERSION = "0.3.0"
end
