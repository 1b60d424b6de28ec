# frozen_string_literal: true

ActiveRecord::Schema.define do
  create_table :lines, force: true do |table|
    table.references :order
    table.string :name
    table.integer :quantity
    table.timestamps precision: 6
  end
end

I18n.backend.store_translations(:en, orders: { states: { placed: "Placed", packed: "Packed", shipped: "On its way" } })

class Line < ActiveRecord::Base
  def self.fill(orders)
    delete_all
    at = Time.utc(2025, 1, 1, 8, 0, 0, 250_000)
    rows = (0...3 * orders).map do |id|
      { order_id: (id / 3) + 1, name: "Part #{id}", quantity: id % 5, created_at: at + id, updated_at: at }
    end
    rows.each_slice(500) { |slice| insert_all(slice) }
  end
end

Order.has_many :lines, -> { order(:id) }

# Pages as applications have them, with route helpers, translations and associations.
class EverydayController < ActionController::Base
  def self.get(workload) = PagesController.request("/everyday/#{workload[/[a-z]+/]}")

  def show
    @orders = Order.order(:id)
    @orders = @orders.preload(:customer, :lines) if %w[api single].include?(params[:page])
    @orders.load
    Contender.respond_to?(:serialize) ? render(json: "null") : render(params[:page])
  end
end
