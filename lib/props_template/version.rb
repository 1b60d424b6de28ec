# frozen_string_literal: true

module Props
  VERSION = "0.1.0"
end
