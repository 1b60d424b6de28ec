# frozen_string_literal: true

# This gem or the Ruby gem, whichever is on the load path.
require "props_template"
require "props_template/core_ext"

module Contender
  VIEWS = { partials: "partials", warm: "cached", cold: "cached", defer: "defer" }.freeze

  def self.setup; end

  def self.supports?(_workload) = true

  def self.render(workload, rows)
    return PagesController.get(VIEWS[workload], rows) if VIEWS.key?(workload)

    json = Props::Template.new
    Templates.public_send(workload, json, rows)
    json.result!
  end
end
