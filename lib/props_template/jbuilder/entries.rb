# frozen_string_literal: true

require_relative "../caching/jbuilder_entries"

module Props
  module Jbuilder
    # @api private
    module Entries
      include JbuilderEntries
    end
  end
end
