# frozen_string_literal: true

require "jbuilder"

module Contender
  VIEWS = { partials: "partials", warm: "cached", cold: "cached" }.freeze

  def self.setup; end

  def self.supports?(workload) = workload != :defer

  def self.render(workload, rows)
    return PagesController.get(VIEWS[workload], rows) if VIEWS.key?(workload)

    Jbuilder.encode { |json| Templates.public_send(workload, json, rows) }
  end
end
