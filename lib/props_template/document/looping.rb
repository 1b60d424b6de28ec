# frozen_string_literal: true

require_relative "../rails/active_record/models"

module Props
  # The part of a document that gives its loops their rows.
  # @api private
  module Looping
    # The records of +items+, or nil unless it is a relation.
    def records_of(items) = (items.records if Models.relation?(items))
  end
end
