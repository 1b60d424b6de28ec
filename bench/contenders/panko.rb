# frozen_string_literal: true

require "panko_serializer"

module Contender
  def self.serializer(*names, &block)
    Class.new(Panko::Serializer) do
      attributes(*names)
      class_eval(&block) if block
    end
  end

  def self.setup
    address = serializer(:city)
    comment = serializer(:id, :body)
    @serializers = {
      dsl: serializer(:id, :name, :email, :active) { has_one :address, serializer: address },
      records: serializer(:id, :title, :body) { has_many :comments, serializer: comment },
      text: serializer(:body),
      times: serializer(:at, :value),
      **pages
    }
  end

  def self.pages
    flat = serializer(*Order::COLUMNS)
    customer = serializer(:id, :name)
    nested = serializer(*Order::COLUMNS, :state, :details) do
      has_one :customer, serializer: customer
      define_method(:state) { object.state }
    end
    { keys: flat, extract_page: flat, nested:, one_each: nested, mixed: }
  end

  def self.mixed
    serializer(*Order::COLUMNS, :path, :edit_path, :label) do
      define_method(:path) { context.order_path(object) }
      define_method(:edit_path) { context.edit_order_path(object) }
      define_method(:label) { I18n.t("orders.label") }
    end
  end

  def self.supports?(workload) = @serializers.key?(workload)

  def self.serialize(page, orders, context)
    Panko::ArraySerializer.new(orders, each_serializer: @serializers[page], context:).to_json
  end

  def self.render(workload, rows) = Panko::ArraySerializer.new(rows, each_serializer: @serializers[workload]).to_json
end
