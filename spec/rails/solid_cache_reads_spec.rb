# frozen_string_literal: true

RSpec.describe "reading from Solid Cache", :database do
  # No package has Solid Cache, so this store has only its names, and notes whether a read would be prepared.
  it "prepares no statement for a batch, and leaves preparing on" do
    prepared = []
    record = stub_const("SolidCache::Record", Module.new)
    record.define_singleton_method(:each_shard) { [:only].each }
    record.define_singleton_method(:connection_pool) { Book.connection_pool }
    type = stub_const("SolidCache::Store", Class.new(ActiveSupport::Cache::MemoryStore))
    type.define_method(:read_multi) { |*keys| (prepared << Book.connection.prepared_statements) && super(*keys) }
    allow(Rails).to receive(:cache).and_return(type.new)
    expect { page("json.array!([1, 2], cached: true) { |n| json.n n }") }
      .not_to(change { Book.connection.prepared_statements })
    expect(prepared).to eq([false])
  end
end
