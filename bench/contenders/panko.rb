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
      times: serializer(:at, :value)
    }
  end

  def self.supports?(workload) = @serializers.key?(workload)

  def self.render(workload, rows) = Panko::ArraySerializer.new(rows, each_serializer: @serializers[workload]).to_json
end
