# frozen_string_literal: true

# No package has Solid Cache. This store has its names, and reads a table by one placeholder for each key, as it does.
# docs/contributing.md says what has been tried with the real one.
RSpec.describe "reading from Solid Cache", :database do
  let(:type) do
    Class.new(ActiveSupport::Cache::MemoryStore) do
      def read_multi(*keys, **)
        texts = keys.map { |key| Note.where(text: key.to_s) }.reduce(:or)
        texts.load && super
      end
    end
  end

  before do
    record = stub_const("SolidCache::Record", Module.new)
    record.define_singleton_method(:each_shard) { [:only].each }
    record.define_singleton_method(:connection_pool) { Note.connection_pool }
    allow(Rails).to receive(:cache).and_return(stub_const("TableStore", type).new)
  end

  # How many statements the connection keeps after batches of three sizes.
  def prepared
    Note.connection.clear_cache!
    [2, 3, 4].each { |size| page("json.array!([*1..#{size}], cached: true) { |n| json.n n }") }
    Note.connection.instance_variable_get(:@statements).length
  end

  it "keeps no statement for each size of batch, as it would for another store" do
    skip "This adapter prepares nothing." unless Note.connection.prepared_statements

    expect(prepared).to eq(3)
    stub_const("SolidCache::Store", type)
    expect(prepared).to eq(0)
    expect(Note.connection.prepared_statements).to be(true)
  end
end
