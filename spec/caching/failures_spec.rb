# frozen_string_literal: true

require "timeout"

RSpec.describe "a store that fails" do
  it "lets a request's time limit through a slow store" do
    limit = stub_const("RequestTooSlow", Class.new(StandardError))
    allow(Rails.cache).to receive(:read) { sleep 5 }
    deploy("pages/show" => "json.a(cache: 'k') { json.b 1 }")
    [Timeout::Error, limit].each do |type|
      expect { Timeout.timeout(0.5, type) { visit } }.to raise_in_template(type)
    end
  end

  it "takes an ArgumentError for a miss on a read, and for the view's mistake on a write" do
    allow(Rails.cache).to receive(:read).and_raise(ArgumentError, "marshal data too short")
    expect(page("json.a(cache: 'k') { json.b 1 }")).to eq('{"a":{"b":1}}')
    allow(Rails.cache).to receive(:write).and_raise(ArgumentError, "a bad expires_in")
    expect { visit }.to raise_in_template(ArgumentError, /expires_in/)
  end

  it "tolerates the errors of a store's own library, and no others" do
    store = stub_const("Vault::Store", Class.new(ActiveSupport::Cache::MemoryStore)).new
    allow(Rails).to receive(:cache).and_return(store)
    allow(store).to receive(:read).and_raise(stub_const("Vault::Locked", Class.new(StandardError)))
    expect(page("json.a(cache: 'k') { json.b 1 }")).to eq('{"a":{"b":1}}')
    allow(store).to receive(:read).and_raise(stub_const("RequestTooSlow", Class.new(StandardError)))
    expect { visit }.to raise_in_template(RequestTooSlow)
  end

  %i[read_multi write_multi].each do |operation|
    it "shows a NoMethodError from inside its #{operation}" do
      allow(Rails.cache).to receive(operation) { nil.fetch_all }
      expect { page("json.array!([1, 2], cache: ->(n) { n }) { |n| json.n n }") }
        .to raise_in_template(NoMethodError, /fetch_all/)
    end
  end
end
