# frozen_string_literal: true

module Props
  VERSION = "0.2.0"
end
