# frozen_string_literal: true

require "alba"

module Contender
  def self.resource(*names) = Alba.resource_class { attributes(*names) }

  def self.setup
    Alba.backend = :oj_rails
    @resources = {
      dsl: resource(:id, :name, :email, :active).tap { _1.one(:address, resource: resource(:city)) },
      records: resource(:id, :title, :body).tap { _1.many(:comments, resource: resource(:id, :body)) },
      text: resource(:body),
      times: resource(:at, :value)
    }
  end

  def self.supports?(workload) = @resources.key?(workload)

  def self.render(workload, rows) = @resources[workload].new(rows).serialize
end
