# frozen_string_literal: true

# One record with a column of each kind.
RSpec.shared_context "with a parcel" do
  before(:context) do
    ActiveRecord::Base.connection.create_table(:parcels, force: true) do |table|
      table.string :name
      table.text :notes
      table.integer :count, :state
      table.float :weight
      table.decimal :price, precision: 8, scale: 2
      table.boolean :paid
      table.date :due_on
      table.json :details
      table.column :token, DATABASE == :postgresql ? :uuid : :string
      table.timestamps precision: 6
    end
  end

  let(:model) do
    stub_const("Parcel", Class.new(ActiveRecord::Base)).tap do |it|
      it.attribute :details, :json if DATABASE in :mysql2 | :trilogy # MariaDB reports such a column as text.
      ActiveRecord::VERSION::MAJOR < 7 ? it.enum(state: %w[open sent]) : it.enum(:state, %w[open sent])
    end
  end
  let(:names) { model.column_names }
  let(:keys) { names.map { "json.#{_1} @parcel.#{_1}" }.join("\n") }

  before do
    model.delete_all
    model.create!(name: "<a>", notes: "é", count: 3, state: :sent, weight: 1.5, price: "2.50", paid: true,
                  due_on: "2025-04-01", details: { a: [1.1] }, token: SecureRandom.uuid, created_at: Time.utc(2025, 7))
  end
end
