# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "entries that are read ahead" do
  let(:looped) { "json.array!(@rows) { |n| instance_exec(n, &@before) if @before; json.cache!(n) { json.run @run } }" }

  after { Thread.current[:tenant] = nil }

  def use(store) = allow(Rails).to receive(:cache).and_return(store)

  def memory_store(*modules, &)
    type = stub_const("OwnStore", Class.new(ActiveSupport::Cache::MemoryStore, &))
    modules.each { type.prepend(_1) }
    type.new
  end

  def runs(**assigns) = visit_json(**assigns).pluck(:run)

  def in_each_dialect(&) = in_both_dialects({ show: looped }, &)

  # The number of keys in each read that the block makes.
  def reads(&) = events(/\Acache_read/, &).map { |_, payload| Array(payload[:key]).size }

  # The body of the store's class, and how a view chooses its tenant.
  tenants = {
    "its namespace" => [nil, ->(name) { Rails.cache.options[:namespace] = name }],
    "a namespace changed in place" => [nil, ->(name) { (Rails.cache.options[:namespace] ||= +"").replace(name) }],
    "its version" => [nil, ->(name) { Rails.cache.options[:version] = name }],
    "its own normalize_key" => [proc do
      private def normalize_key(key, options) = "#{Thread.current[:tenant]}:#{super}"
    end],
    "wrappers that add to the keys" => [proc do
      def own(key) = "#{Thread.current[:tenant]}/#{key}"

      def read(key, options = nil) = super(own(key), options)

      def write(key, value, options = nil) = super(own(key), value, options)

      def read_multi(*keys) = super(*keys.map { own(_1) }).transform_keys { _1.split("/", 2).last }
    end],
    "wrappers that add a namespace" => [proc do
      def read(key, _options = nil) = super(key, namespace: Thread.current[:tenant])

      def write(key, value, _options = nil) = super(key, value, namespace: Thread.current[:tenant])

      def read_multi(*keys) = super(*keys, namespace: Thread.current[:tenant])
    end]
  }

  tenants.each do |name, (body, switch)|
    it "stay apart for tenants that a store tells apart by #{name}" do
      source = "json.array!(%w[a b]) { |tenant| @switch.(tenant); " \
               "json.rows { json.array!([1, 2, 3]) { |n| json.cache!(n) { json.of tenant } } } }"
      in_both_dialects({ show: source }, switch: switch || ->(tenant) { Thread.current[:tenant] = tenant }) do |get|
        use(memory_store(&body))
        expect(Array.new(3) { get.call.scan(/"of":"(\w)"/).join }).to all(eq("aaabbb"))
      end
    end
  end

  failures = {
    "says that all miss" => proc { private def read_multi_entries(*, **) = {} },
    "says so for more than one key" => proc { private def read_multi_entries(keys, **) = keys.one? ? super : {} },
    "raises" => proc { private def read_multi_entries(*, **) = raise(IOError) },
    "is not implemented" => proc { def read_multi(*) = raise(NotImplementedError) }
  }

  failures.each do |name, body|
    it "hit as single reads do, where a batch #{name}" do
      in_each_dialect do
        use(memory_store(&body))
        visit(rows: [2, 3, 5, 6], run: 1)
        expect(runs(rows: [*1..6], run: 2)).to eq([2, 1, 1, 2, 1, 1])
        expect(runs(rows: [*1..6], run: 3)).to eq([2, 1, 1, 2, 1, 1])
      end
    end
  end

  it "take no proof from a batch of one key" do
    use(memory_store(&failures.fetch("says so for more than one key")))
    deploy("pages/show" => "[[0, 0], [1, 2, 3]].each { |rows| json.set!(rows.size) { @rows = rows; #{looped} } }")
    expect([1, 2].map { |run| visit(run:) }.uniq.size).to eq(1)
  end

  it "take no proof from the request's local cache" do
    store = memory_store(ActiveSupport::Cache::Strategy::LocalCache, &failures.values.first)
    use(store)
    in_each_dialect do
      visit(rows: [3, 4], run: 1)
      store.with_local_cache { expect(visit(rows: [1], run: 2) && runs(rows: [*1..4], run: 3)).to eq([2, 3, 1, 1]) }
    end
  end

  it "need nothing of a store but read and write" do
    plain = Struct.new(:data) do
      def read(key, _options = nil) = data[key]

      def write(key, value, _options = nil) = data[key] = value
    end
    subclass = Class.new(ActiveSupport::Cache::Store) { delegate :read, :write, to: :@inner }
    stores = [plain.new({}), subclass.new.tap { _1.instance_variable_set(:@inner, plain.new({})) }]
    stores.each do |store|
      use(store)
      in_each_dialect { expect([1, 2].map { |run| runs(rows: [1, 2, 3], run:) }).to all(eq([1, 1, 1])) }
      deploy("pages/show" => "json.array!(@rows, cached: true) { json.run @run }")
      expect([1, 2].map { |run| runs(rows: [1, 2, 3], run:) }).to all(eq([1, 1, 1]))
    end
  end

  # rubocop:disable Lint/UselessMethodDefinition
  { "both reads" => [Module.new { def read(...) = super }, Module.new { def read_multi(...) = super }],
    "read_multi alone" => [Module.new { def read_multi(*keys, **options) = super }] }.each do |name, tracers|
    it "are still read at once under a tracer's wrappers on #{name}" do
      use(memory_store(*tracers))
      in_each_dialect do
        visit(rows: [*1..30], run: 1)
        expect(reads { expect(runs(rows: [*1..30], run: 2)).to all(eq(1)) }.size).to eq(tracers.size)
      end
    end
  end

  it "are still read at once beside a top-level method called read" do
    deploy("pages/show" => looped)
    visit(rows: [*1..30])
    sizes = in_fork do
      Object.define_method(:read) { nil }
      reads { visit(rows: [*1..30]) }
    end
    expect(sizes).to eq([30])
  end

  it "are not used under wrappers that treat the two reads differently" do
    use(memory_store(Module.new { def read(...) = super && nil }, Module.new { def read_multi(...) = super }))
    in_each_dialect { expect([1, 2].map { |run| runs(rows: [1, 2, 3], run:) }.last).to eq([2, 2, 2]) }
  end
  # rubocop:enable Lint/UselessMethodDefinition

  describe "number at most three for each key after the first batch" do
    before { stub_const("Props::ReadAhead::BATCH", 100) }

    {
      "every row deletes" => proc { Rails.cache.delete("other") },
      "some rows delete" => proc { |n| Rails.cache.delete("other") if (n % 5).zero? },
      "another thread deletes" => proc { |n| Thread.new { Rails.cache.delete("other") }.join if n.even? },
      "every row has another namespace" => proc { |n| Rails.cache.options[:namespace] = "n#{n % 2}" }
    }.each do |name, before|
      it "when #{name}" do
        in_each_dialect do
          use(memory_store)
          counts = [1, 2].map { |run| reads { expect(runs(rows: [*1..300], run:, before:)).to all(eq(1)) }.sum }
          expect(counts).to match([be <= (2 * 100) + (3 * 300), be <= 100 + (1.5 * 300)])
        end
      end
    end
  end

  describe "take few round trips on a cold cache" do
    def trips(source, wanted)
      deploy("pages/show.json.jbuilder" => source)
      Rails.cache.clear
      with_config(read_former_entries: wanted) { reads { visit(rows: [*1..30]) }.size }
    end

    {
      "json.cache!(:menu) { json.a 1 }" => 1,
      "json.array!(@rows) { |n| json.cache!(n) { json.a 1 } }" => 3
    }.each do |source, count|
      it "#{count}, or one more for former entries, for #{source}" do
        expect([false, true].map { |wanted| trips(source, wanted) }).to eq([count, count + 1])
      end
    end
  end

  it "leave former entries alone when none are wanted" do
    Rails.cache.write("props_rs/jbuilder/v1//views/menu", "{\t\"run\":1}")
    deploy("pages/show.json.jbuilder" => "json.cache!('menu', skip_digest: true) { json.run 2 }")
    expect(with_config(read_former_entries: false) { visit }).to eq('{"run":2}')
  end

  it "include former entries, whether or not batches work" do
    deploy("pages/show.json.jbuilder" => looped.sub("cache!(n)", "cache!(n, skip_digest: true)"))
    [nil, failures.values.first].product([[1, 3, 4], [3, 4]]).each do |body, stored|
      use(memory_store(&body))
      stored.each { |n| Rails.cache.write("props_rs/jbuilder/v1//views/#{n}", "{\t\"run\":1}") }
      expect(runs(rows: [*1..5], run: 2)).to eq((1..5).map { stored.include?(_1) ? 1 : 2 })
      expect(stored_keys).to match_array((1..5).map { "jbuilder/views/#{_1}" })
    end
  end
end
