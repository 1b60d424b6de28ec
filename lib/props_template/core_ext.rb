# frozen_string_literal: true

require_relative "../props_template"

module Props
  # `member_at` and `member_by` for Array. A dig needs neither, but an application's collections may
  # delegate to them.
  module ArrayMembers
    def member_at(index) = at(index)

    def member_by(attribute, value) = find { |item| MemberId.read_stored(item, attribute.to_s) == value }
  end
end

Array.include(Props::ArrayMembers)
