# frozen_string_literal: true

ActiveRecord::Schema.define do
  create_table(:customers, force: true) { |table| table.string :name }
  create_table :orders, force: true do |table|
    table.string :number, :channel
    table.text :notes
    table.integer :quantity, :state, :customer_id
    table.decimal :total, precision: 10, scale: 2
    table.boolean :paid
    table.date :due_on
    table.json :details
    table.timestamps precision: 6
  end
end

I18n.backend.store_translations(:en, orders: { label: "Order" })

class Customer < ActiveRecord::Base; end

class Order < ActiveRecord::Base
  COLUMNS = %i[id number channel notes quantity total paid due_on created_at updated_at].freeze
  STATES = %w[placed packed shipped].freeze

  belongs_to :customer
  ActiveRecord::VERSION::MAJOR < 7 ? enum(state: STATES) : enum(:state, STATES)

  def self.fill(count)
    [Order, Customer].each(&:delete_all)
    customers = [count / 10, 1].max
    Customer.insert_all((1..customers).map { |id| { id:, name: "Customer #{id}" } })
    (1..count).each_slice(500) { |ids| insert_all(ids.map { |id| row(id, customers) }) }
  end

  def self.row(id, customers)
    at = Time.utc(2025, 1, 1) + (id * 40_000.125)
    { id:, number: "R-#{100_000 + id}", channel: "web", notes: "Leave parcel #{id} with the neighbour at number 12.",
      quantity: id % 9, total: id * 1.25, paid: id.even?, due_on: at.to_date + 30, created_at: at, updated_at: at + 60,
      state: id % 3, details: { gift: id.odd?, tags: %w[fragile heavy], floor: id % 7 },
      customer_id: (id % customers) + 1 }
  end
end

# The real pages. Each request runs its query.
class OrdersController < ActionController::Base
  FLAT = %i[keys extract_page mixed].freeze

  def self.get(page) = PagesController.request("/orders/pages/#{page}")

  def show
    page = params[:page].to_sym
    @orders = (FLAT.include?(page) ? Order.select(Order::COLUMNS) : Order.includes(:customer)).order(:id).to_a
    return render(page.name.delete_suffix("_page")) unless Contender.respond_to?(:serialize)

    render json: Contender.serialize(page, @orders, self)
  end
end
