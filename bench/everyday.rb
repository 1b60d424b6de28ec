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
  # The pages whose relation reaches the view unloaded, under `batch_loading`, with the view of each.
  LOADING = {
    "unloaded" => "api", "counts" => "counts", "narrowed" => "narrowed", "preloaded" => "dolls", "declared" => "api"
  }.freeze

  def self.get(workload) = PagesController.request("/everyday/#{workload[/[a-z]+/]}")

  def show
    page = params[:page]
    @orders = Order.order(:id)
    @orders = @orders.preload(:customer, :lines) if preloads?(page)
    return render(json: @orders.load && "null") if floor?

    Props.config.batch_loading = LOADING.key?(page) if defined?(Props::Native)
    @orders.load unless LOADING.key?(page)
    render LOADING.fetch(page, page)
  end

  private

  def floor? = Contender.respond_to?(:serialize)

  # The floor loads just what the page needs, in as few queries as Rails can.
  def preloads?(page) = ["api", "single", "declared", floor? ? "unloaded" : "preloaded"].include?(page)
end
