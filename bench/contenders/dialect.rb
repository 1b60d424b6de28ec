# frozen_string_literal: true

# The `.jbuilder` views on this gem.
require "props_template/jbuilder"

module Contender
  VIEWS = { partials: "partials", warm: "cached", cold: "cached" }.freeze

  def self.setup = ActiveSupport.on_load(:action_view) { ActionView::Template.unregister_template_handler(:props) }

  def self.supports?(workload) = Workloads.everyday?(workload) || Workloads.page?(workload) || VIEWS.key?(workload)

  def self.render(workload, rows) = PagesController.get(VIEWS[workload], rows)
end
