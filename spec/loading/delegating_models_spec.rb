# frozen_string_literal: true

# As Active Storage's attachments do. Asking such a record whether it has a method loads that association.
RSpec.describe "batch loading for a model that delegates missing methods to an association", :database do
  it "loads that association once" do
    stub_const("Slip", Class.new(ActiveRecord::Base) { self.table_name = "notes" })
    Slip.belongs_to :book
    Slip.delegate_missing_to :book
    %w[a b c].each { Book.create!(title: _1).notes.create! }
    slips = Slip.order(:id).to_a
    body = nil
    statements = events(/\Asql/) do
      body = with_config(batch_loading: true) { page("json.array!(@slips) { json.title _1.title }", slips:) }
    end
    expect([body, statements.count { _1.last[:name] != "SCHEMA" }])
      .to eq(['[{"title":"a"},{"title":"b"},{"title":"c"}]', 1])
  end
end
