# frozen_string_literal: true

require "objspace"

RSpec.describe "records", :database do
  include_context "with a parcel"

  it "are read with no reader, in every form and for every kind of column" do
    Time.use_zone("Berlin") do
      expected = model.first.then { |parcel| names.index_with { parcel.public_send(_1) } }.to_json
      symbols = names.map(&:to_sym)
      { keys => expected, "json.extract! @parcel, *#{symbols}" => expected,
        "json.a @parcel, *#{symbols}" => %({"a":#{expected}}), "json.array! [@parcel], *#{symbols}" => "[#{expected}]",
        "json.array!([@parcel], key: :name) {}" => '[{"name":"\u003ca\u003e"}]' }.each do |source, json|
        page(source, parcel: model.first) # The first use is proved against the reader.
        parcel = model.first
        expect(ruby_calls(:_read_attribute) { expect(page(source, parcel:)).to eq(json) }).to eq(0), source
      end
    end
  end

  it "are read through their readers when shortcuts is off" do
    parcel = model.first
    with_config(shortcuts: false) do
      expect(ruby_calls(:_read_attribute) do
               page("#{keys}\njson.extract! @parcel, :id", parcel:)
             end).to eq(names.size + 1)
    end
  end

  it "are written as they were assigned or changed in place" do
    parcel = model.first.tap { |it| (it.count = "12") && (it.name << "!") && it.details.store("b", 2) }
    expect(encode { _1.extract! parcel, :count, :name, :details })
      .to eq({ count: 12, name: "<a>!", details: { a: [1.1], b: 2 } }.to_json)
  end

  it "give their cache keys natively" do
    parcel = model.first
    page("json.a(cache: ['v1', @parcel]) {}", parcel: model.first)
    expect(ruby_calls(:cache_version) { visit(parcel:) }).to eq(0)
    expect(stored_keys).to match([end_with("/v1/#{parcel.cache_key_with_version}")])
  end

  it "follow a reader or a type's cast that is redefined between two renders" do
    outputs = in_fork do
      deploy("pages/show" => "json.name @parcel.name\njson.count @parcel.count")
      parcels = Array.new(3) { model.instantiate("name" => "a", "count" => 3) }
      [-> {}, -> { model.define_method(:name) { "mine" } },
       -> { ActiveModel::Type::Integer.prepend(Module.new { def deserialize(_) = 0 }) }]
        .zip(parcels).map { |change, parcel| change.call.then { visit(parcel:) } }
    end
    expect(outputs).to eq(['{"name":"a","count":3}', '{"name":"mine","count":3}', '{"name":"mine","count":0}'])
  end

  it "survive collection and compaction in the middle of a document", :gc do
    parcels = Array.new(3) { model.first }
    document = in_fork do
      encode do |json|
        json.array!(parcels) do |parcel|
          %i[name state price created_at].each { |name| json.extract!(parcel, name) || GC.try(:compact) }
        end
      end
    end
    expect(document).to eq([parcels.first.slice(:name, :state, :price, :created_at)].cycle(3).to_a.to_json)
  end

  # Ruby takes a stale word on the stack for a reference, so the document is used on stacks that end.
  it "keep a class alive while a document remembers it, and no longer" do
    json = Props::Template.new
    classes = ObjectSpace::WeakMap.new
    fill = -> { 50.times { |n| Props::Native.write_or_decline(json, :id, (classes[n] = Class.new).allocate, :id) } }
    alive = [fill, -> { json.result! }].map do |step|
      Thread.new { step.call && nil }.join
      3.times { GC.start }
      classes.keys.size
    end
    expect(alive).to match([50, be < 25])
  end

  it "keep the last row alive, so that no other can take its address" do
    sets = ObjectSpace::WeakMap.new
    builders = Array.new(30) do |n|
      record = model.first
      sets[n] = record.instance_variable_get(:@attributes)
      Props::Template.new.tap { |json| json.extract!(record, :id) }
    end
    expect([GC.start, sets.keys.size]).to eq([nil, builders.size])
  end

  it "are read by their own types, when a query or another class gave them those" do
    other = Class.new(model) { attribute :count, :string }
    parcels = [model.instantiate({ "count" => 3 }, { "count" => ActiveModel::Type::String.new }),
               other.first.becomes(model)]
    expect(encode { _1.array! parcels, :count }).to eq('[{"count":"3"},{"count":"3"}]')
  end

  it "are read by the types of their own query, among the rows of another", :gc do
    as_text = { "count" => ActiveModel::Type::String.new }
    unrelated = { "other" => ActiveModel::Type::String.new }
    parcels = [unrelated, unrelated, as_text, as_text, unrelated].map { model.instantiate({ "count" => 3 }, _1) }
    expect(JSON.parse(encode { _1.array! parcels, :count }).pluck("count")).to eq([3, 3, "3", "3", 3])
  end

  it "give the key of a new record when they are marked as new" do
    page("json.a(cache: @parcel) {}", parcel: model.first.tap { _1.instance_variable_set(:@new_record, true) })
    expect(stored_keys).to match([include("/parcels/new")])
  end

  it "follow a zone that changes between two values, over many clock changes" do
    parcels = -> { (1900..2030).map { model.instantiate("created_at" => "#{_1}-07-01 00:00:00") } }
    zones = %w[London London London Tokyo].cycle
    expected = parcels.call.zip(zones).map { |parcel, zone| Time.use_zone(zone) { parcel.slice(:created_at).as_json } }
    output = encode do |json|
      json.array!(parcels.call.zip(zones)) { |(it, zone), _| Time.use_zone(zone) { json.extract! it, :created_at } }
    end
    expect(output).to eq(expected.to_json)
  end

  it "remember a bounded number of clock changes" do
    json = Props::Template.new
    document = json.__send__(:document!)
    sizes = [1981..2000, 2001..2600].map do |years|
      times = years.flat_map { ["#{_1}-01-01 00:00:00", "#{_1}-07-01 00:00:00"] }
      Time.use_zone("Berlin") { times.each { document.stored_id(model.instantiate("created_at" => _1), :created_at) } }
      ObjectSpace.memsize_of(document)
    end
    expect(sizes.last - sizes.first).to be < 2500
  end

  it "decrypt an encrypted attribute", if: ActiveRecord::VERSION::MAJOR >= 7 do
    ActiveRecord::Encryption.configure(primary_key: "p", deterministic_key: "d", key_derivation_salt: "s")
    model.encrypts :notes, encryptor: Class.new(ActiveRecord::Encryption::NullEncryptor) {
      def decrypt(text, **) = "plain #{text}"
    }.new
    expect(page("json.notes @parcel.notes", parcel: model.first)).to eq('{"notes":"plain é"}')
  end

  it "go to a builder's own method for a key, and to whatever else is called json" do
    source = <<~PROPS
      Class.new(Props::Template) { def name(text) = set!(:mine, text) }.new.then do |json|
        json.name @parcel.name
        @seen << json.result!
      end
      @seen.then { |json| json.push @parcel.count }
    PROPS
    expect([page(source, parcel: model.first, seen: seen = []),
            seen]).to eq(["{}", [%({"mine":"\\u003ca\\u003e"}\n), 3]])
  end

  describe "are read natively" do
    def natively(source, parcel = model.first)
      json = page(source, parcel: parcel.class.first) # The first use is proved against the reader.
      expect(ruby_calls(:fetch_value) { json = page(source, parcel:) }).to eq(0)
      expect(json).to eq(with_config(shortcuts: false) { page(source, parcel: parcel.class.first) })
    end

    %w[
      created_at.to_i created_at.to_f created_at.iso8601 created_at.iso8601(3) created_at.utc created_at.utc.iso8601
      created_at.to_s created_at.utc.to_s due_on&.iso8601 due_on.to_s price.to_f price.to_i price.to_s count.to_s
      paid? name? count? price?
    ].each do |chain|
      it("through #{chain}") { Time.use_zone("Berlin") { natively("json.a @parcel.#{chain}") } }
    end

    it("by index, and under set!") { natively("json.a @parcel[:name]; json.set! :b, @parcel.price") }

    it("by the index of the id") { natively("json.a @parcel[:id]") }

    it "under another primary key, in a table with no id" do
      model.connection.create_table(:stamps, id: false, force: true) { _1.string :code, :saved_as }
      stamp = stub_const("Stamp", Class.new(ActiveRecord::Base) { self.primary_key = "code" })
      stamp.create!(code: "a", saved_as: "b")
      natively("json.a @parcel.id; json.b @parcel[:code]; json.c @parcel.saved_as", stamp.first)
    end

    it("behind a call") { natively("json.a [@parcel][0].price.to_f; json.b @parcel&.name") }

    it "after changed? and inspect" do
      [model.first.tap(&:changed?), model.first.tap(&:inspect)].each { natively(keys, _1) }
    end

    it("from a locking column") { natively("json.a @parcel.count", model.tap { _1.locking_column = "count" }.first) }

    it "from a normalized attribute", if: ActiveRecord::Base.respond_to?(:normalizes) do
      natively("json.a @parcel.name", model.tap { _1.normalizes :name, with: :upcase.to_proc }.first)
    end

    it "from a boolean enum" do
      values = { settled: true, owed: false }
      ActiveRecord::VERSION::MAJOR < 7 ? model.enum(paid: values) : model.enum(:paid, values)
      natively("json.a @parcel.paid")
    end

    it "from a JSON column whose text has many digits" do
      model.first.update!(details: { id: "1234567890123456789012" })
      natively("json.a @parcel.details")
    end

    it "from a whole decimal, and from a column whose name ends in _change" do
      model.connection.create_table(:tills, force: true) { _1.decimal :small_change, precision: 9, scale: 0 }
      till = stub_const("Till", Class.new(ActiveRecord::Base))
      till.create!(small_change: 12)
      natively("json.a @parcel.small_change", till.first)
    end

    it "under store_model's override of every read" do
      model.prepend(stub_const("StoreModel::Base", Module.new { def _read_attribute(*) = super.itself }))
      natively(keys)
    end
  end

  it "keep the reason why a reader was called" do
    model.define_method(:name) { "own" }
    expect(reasons_of("json.a @parcel.name; json.b @parcel.count", parcel: model.first))
      .to match([/\AParcel#name: Parcel#name \(.*records_spec.rb:\d+\) is not Rails' own/])
  end

  [1, 3, 30].each do |rows|
    it "are checked and proved once, and then read natively at #{rows} rows" do
      deploy("pages/show" => "json.array!(@parcels) { |parcel| json.a parcel.name }")
      counts = %i[prove_column plan _read_attribute].map do |method|
        parcels = Array.new(rows) { model.first }
        ruby_calls(method) { visit(parcels:) }
      end
      expect(counts).to match([be_between(1, 2), 0, 0])
    end
  end
end
