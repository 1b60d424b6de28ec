# frozen_string_literal: true

require "alba"

module Contender
  def self.setup
    Alba.backend = :oj_rails
    @resources = {
      dsl: Alba.resource_class { attributes :id, :name, :email, :active }.tap { _1.one(:address) { attributes :city } },
      records: Alba.resource_class { attributes :id, :title, :body }.tap { _1.many(:comments) { attributes :id, :body } },
      text: Alba.resource_class { attributes :body },
      times: Alba.resource_class { attributes :at, :value }
    }
  end

  def self.supports?(workload) = @resources.key?(workload)

  def self.render(workload, rows) = @resources[workload].new(rows).serialize
end
