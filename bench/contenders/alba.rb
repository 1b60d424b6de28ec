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
      times: resource(:at, :value),
      **pages
    }
  end

  def self.pages
    flat = resource(*Order::COLUMNS)
    nested = resource(*Order::COLUMNS, :state, :details).tap { _1.one(:customer, resource: resource(:id, :name)) }
    mixed = resource(*Order::COLUMNS)
    mixed.attribute(:path) { |order| params[:controller].order_path(order) }
    mixed.attribute(:edit_path) { |order| params[:controller].edit_order_path(order) }
    mixed.attribute(:label) { I18n.t("orders.label") }
    { keys: flat, extract_page: flat, nested:, one_each: nested, mixed: }
  end

  def self.supports?(workload) = @resources.key?(workload)

  def self.serialize(page, orders, controller) = @resources[page].new(orders, params: { controller: }).serialize

  def self.render(workload, rows) = @resources[workload].new(rows).serialize
end
