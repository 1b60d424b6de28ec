# frozen_string_literal: true

return if ENV["NO_DATABASE"]

require_relative "../support/batching"
require_relative "../support/own_process"

RSpec.describe "preloads under batch loading", :database do
  include Batching

  def rows = Shop::Maker.order(:id).preload(:remarks, items: :parts).strict_loading

  def items_of(*makers) = Shop::Item.where(maker_id: makers).count

  # A subclass of Item that every row has.
  def own_items(&body)
    Shop::Item.update_all(type: "Shop::OwnItem")
    stub_const("Shop::OwnItem", Class.new(Shop::Item)).class_eval(&body)
    "Shop::OwnItem.order(:id)"
  end

  before do
    Shop.grade = 0
    Shop.fill(10)
  end

  makers = "Shop::Maker.order(:id).preload(:remarks, items: :parts).strict_loading"
  content = "json.parts(row.items.map { |item| item.parts.map(&:id) })"
  cached = "json.cache!(row) { json.id row.id }"

  {
    "cache! in a loop" => "json.array!(@rows) { |row| json.cache!(['v1', row]) { #{content} } }",
    "cache! in a plain each" => "@rows.each { |row| json.set!(row.name) { json.cache!(row) { #{content} } } }",
    "a cached collection" => "json.array!(@rows, cache: ->(row) { row }) { |row| #{content} }",
    "keys of text" => "json.array!(@rows, cache: ->(row) { row.cache_key_with_version }) { |row| #{content} }",
    "a relation that is no variable" => "json.array!([] + @rows.all) { |row| json.cache!(row) { #{content} } }"
  }.each do |name, source|
    context "with #{name}" do
      let!(:body) { page(source, rows:) }

      it "makes one query when every row hits" do
        expect(queries { batching { expect(visit(rows:)).to eq(body) } }.size).to eq(1)
      end

      it "preloads only for the misses" do
        Shop::Maker.where(id: [3, 8]).touch_all
        built = nil
        sent = queries { built = records_built(Shop::Item) { batching { expect(visit(rows:)).to eq(body) } } }
        expect([sent.size, built]).to eq([4, items_of(3, 8)])
      end

      it "batches only for the misses when nothing is preloaded" do
        Shop::Maker.where(id: [3, 8]).touch_all
        expect(batch_sizes { batching { expect(visit(rows: Shop::Maker.order(:id))).to eq(body) } }.first).to eq(2)
      end
    end
  end

  it "leaves a view that can skip no row to Rails" do
    deploy("pages/show" => "rows = #{makers}.to_a; json.a Rails.cache.fetch('a') { 1 }; Shop::Label.count")
    expect(queries { batching { visit } }).to eq(queries { visit })
  end

  it "waits for a cache that only a helper shows, once that has run" do
    stub_const("Cached", Module.new { def self.id(json, row) = json.cache!(row) { json.id row.id } })
    expect(queries_of_cached_loop(makers, "Cached.id(json, row)").size).to eq(1)
  end

  it "loads only for the target of a dig" do
    deploy("pages/show" => "json.data(dig: %w[data rows 2]) { json.rows(@rows) { |row| #{content} } }")
    unordered = -> { rows.reorder("id") }
    expect(records_built(Shop::Item) { batching { visit(rows: unordered.call) } }).to eq(items_of(3))
    same_as_lazy { visit(rows: unordered.call) }
  end

  it "loads nothing for fields that are not chosen" do
    deploy("pages/show" => "json.rows(@rows) { |row| json.id row.id; json.more { #{content} } }")
    expect(same_as_lazy { visit(rows:) { render only: "rows.id" } }.size).to eq(1)
  end

  it "loads only the argument that a key reads" do
    expect(queries_of_cached_loop(makers, "json.cache!([row, *row.remarks]) { #{content} }").size).to eq(2)
  end

  it "runs at most twice where rows hit one block and miss another" do
    page("json.array!(@rows) { |row| #{cached}; json.cache!([row, { day: @day }]) { #{content} } }", rows:, day: 1)
    expect(queries { batching { visit(rows:, day: 2) } }.size).to eq(1 + (2 * 3))
  end

  it "lets go of the earlier batches of find_each when every row hits" do
    stub_const("Props::Loading::WaitingPreloads::CAPACITY", 4)
    source = "Shop::Maker.preload(:items).find_each(batch_size: 2) { |row| json.set!(row.name) { #{cached} }; " \
             "@kept << row }; json.a @kept.map { _1.instance_variable_get(:@association_cache).size }"
    page(source, kept: [])
    expect(batching { visit_json(kept: []) }[:a]).to eq(([1] * 4) + ([0] * 6))
  end

  it "keeps the queries that one Hash shares" do
    items = own_items { belongs_to :grader, class_name: "Shop::Maker", foreign_key: :grade }
    line = "#{cached}; json.a [row.maker&.name, row.grader&.name, row.maker.equal?(row.grader)]"
    sent = queries_of_cached_loop("#{items}.preload(maker: [], grader: [])", line)
    expect(sent.size).to eq(queries { visit }.size)
  end

  it "runs only the branch of an inverse at once" do
    items = "Shop::Maker.find(4).items.preload(:labels, parts: [], maker: :remarks)"
    sent = queries_of_cached_loop(items, "json.cache!(row) { json.a row.parts }; json.b row.maker.remarks.loaded?")
    expect(sent.map { _1[/FROM .shop_(\w+)/, 1] }).to eq(%w[makers items remarks])
  end

  {
    "a test of the association" => "[row.association_cached?(:remarks), row.items.loaded?, row.items.size]",
    "a clone" => "row.clone.items.map(&:id)",
    "Marshal" => "Marshal.load(Marshal.dump(row)).items.loaded?",
    "a reload" => "(row.reload.items.map(&:id) rescue $!.class.name)",
    "a key that has changed" => "row.tap { _1.id += 1 }.items.map(&:id)",
    "another fiber" => "Fiber.new { row.items.map(&:id) }.resume",
    "another thread" => "Thread.new { Rails.application.executor.wrap { row.items.map(&:id) } }.value"
  }.each do |name, read|
    it("has them for #{name}") { expect(queries_of_cached_loop(makers, "#{cached}; json.a #{read}")).not_to be_empty }
  end

  it "has them for Marshal on a model that delegates missing methods" do
    items = own_items { delegate_missing_to :maker }
    line = "#{cached}; json.a Marshal.load(Marshal.dump(row)).parts.loaded?"
    expect(queries_of_cached_loop("#{items}.preload(:parts)", line).size).to eq(2)
  end

  it "loads for all rows from a fiber that has the same connection", if: ActiveRecord::VERSION::MAJOR >= 7 do
    expect(queries_of_cached_loop(makers, "#{cached}; json.a Fiber.new { row.remarks.size }.resume").size).to eq(2)
  end

  it "leaves Current as it is when another thread asks" do
    stub_const("Shop::Current", Class.new(ActiveSupport::CurrentAttributes) { attribute :user })
    line = "#{cached}; Shop::Current.user = row.id; " \
           "Thread.new { Rails.application.executor.wrap { row.items } }.join; json.a Shop::Current.user"
    expect(queries_of_cached_loop("(Shop::Current.user = 0; #{makers})", line)).not_to be_empty
  end

  it "does not wait inside a transaction, whose rows and settings a later moment may lack" do
    expect(Shop.undoing(joinable: true) { reasons_of_loop(makers, cached) }).to match([/a transaction is open/])
  end

  it "does not wait below a row that would make its lazy records strict" do
    items = own_items { self.strict_loading_by_default = true }
    expect(reasons_of_loop("#{items}.preload(:labels, parts: :kit)", cached)).to match([/parts: .* is strict_loading/])
  ensure
    Shop::OwnItem.strict_loading_by_default = false
  end

  it "has them for a validation" do
    stub_const("Shop::Checked", Class.new(Shop::Part) { validates :grade, numericality: { less_than: 2 }, on: :sale })
    items = own_items { has_many :checkeds, foreign_key: :item_id }
    queries_of_cached_loop("#{items}.preload(:checkeds)", "#{cached}; json.a row.valid?(:sale)")
    expect(batching { visit_json }.map { _1[:a] }.uniq).to contain_exactly(true, false)
  end

  it "has those that come back by an inverse" do
    items = own_items { has_many :own_parts, class_name: "Shop::Part", foreign_key: :item_id, inverse_of: :item }
    rows = "#{items}.where(id: Shop::Part.select(:item_id)).preload(own_parts: { item: :labels }).strict_loading"
    expect(queries_of_cached_loop(rows, "#{cached}; json.a row.labels.map(&:id)").size).to eq(4)
  end

  describe "after the view" do
    let(:own) { controller { after_action { response.body = @rows.map { _1.items.map(&:id) }.to_json } } }

    before { deploy("pages/show" => "json.array!(@rows) { |row| #{cached} }") }

    it "has those of the rows that ran, and loads those of the hits lazily under strict_loading" do
      body = visit("/own", own:, rows:)
      Shop::Maker.where(id: ..8).touch_all
      expect(queries { batching { expect(visit("/own", own:, rows:)).to eq(body) } }.size).to eq(4 + 2)
    end

    it "has them all if no row was skipped" do
      deploy("pages/show" => "json.array!(@rows) { |row| json.cache_if!(false, row) { json.id row.id } }")
      expect(same_as_lazy { visit("/own", own:, rows:) }.size).to eq(4)
    end

    it "keeps nothing that a later write would run" do
      visit(rows:)
      own = controller { after_action { Shop::Label.delete_all } }
      expect(queries { batching { visit("/own", own:, rows:) } }.size).to eq(2)
      expect(Props::Loading::Hooks.instance_variable_get(:@waiting)).to eq([])
    end
  end

  it "runs them before a write, and leaves the query cache empty" do
    ids = "Shop::Item.where(maker_id: (1..10).to_a).order(:id).map(&:id)"
    deploy("pages/show" => "json.a(@rows) { |row| Shop::Item.delete_all; #{cached}; #{content} }; json.c #{ids}")
    expect(same_as_lazy { Shop.fill(10) && visit(rows:) }).to include(/shop_remarks/)
  end

  context "on PostgreSQL", if: DATABASE == :postgresql do
    run = ->(sql) { "Shop::Record.connection.execute('#{sql}')" }

    it "runs them before a transaction opens" do
      line = "Shop::Record.transaction { #{run["SET TRANSACTION ISOLATION LEVEL SERIALIZABLE"]} }; #{cached}"
      expect(queries_of_cached_loop(makers, line)).to include(/shop_parts/)
    end

    it "runs them before a read that could end the transaction that is open" do
      deploy("pages/show" => "json.array!(@rows) { |row| #{cached}; (#{run["SELECT 1 / 0"]} rescue nil); #{content} }")
      Shop.undoing(joinable: true) { visit(rows:) }
      expect(same_as_lazy { Shop.undoing(joinable: true) { visit(rows:) } }).to include(/shop_parts/)
    end
  end

  it "runs them as things were when their relation loaded" do
    stub_const("Shop::Current", Class.new(ActiveSupport::CurrentAttributes) { attribute :user })
    stub_const("Shop::FinePart", Class.new(Shop::Part) do
      attr_reader :found_in

      default_scope { where(grade: 1) }
      after_find { @found_in = [Time.zone.name, I18n.locale, Shop::Current.user] }
    end)
    items = own_items { has_many :fine_parts, foreign_key: :item_id }
    around = ["Shop::FinePart.unscoped", "Time.use_zone('Tokyo')", "I18n.with_locale(:de)",
              "Shop::Current.set(user: 1)"]
    read = "json.cache!(row) { json.a row.fine_parts.map(&:found_in) }; json.b [Time.zone.name, Shop::Current.user]"
    allow(I18n).to receive(:enforce_available_locales!)
    line = around.reduce(read) { |inner, outer| "#{outer} { #{inner} }" }
    expect(queries_of_cached_loop("#{items}.preload(:fine_parts)", line).size).to eq(1)
  end

  {
    "Shop::Item.preload(:graded_parts, :parts)" => /graded_parts: .* may change/,
    "Shop::Maker.preload(:limited_items)" => /limits or groups/,
    **(ActiveRecord::VERSION::MAJOR < 7 ? {} : { "Shop::Maker.preload(:owned_items)" => /takes the owner/ }),
    "Shop::Maker.preload(remarks: :subject)" => /remarks: a scope of subject or of \S+ may change/
  }.each do |relation, reason|
    it "runs #{relation} at once, and says why" do
      # Rails may repeat a preload's query for each owner, and queries ahead would give a reason of their own.
      allow(Props::Loading::Query).to receive(:possible_on?)
      expect(reasons_of_loop(relation, cached)).to match([reason])
    end
  end

  it "lets a nested polymorphic preload wait where no model has a scope that could change" do
    extend OwnProcess
    views = { "list.json.props" => "json.array!(Book.preload(notes: :about)) { |row| #{cached} }" }
    expect(own_process(views, <<~RUBY)).to eq(%w[3 1])
      Note.connection.add_reference(:notes, :about, polymorphic: true)
      Note.reset_column_information
      Note.belongs_to :about, polymorphic: true
      Book.first.notes.create!(about: Book.first)
      Props.config.batch_loading = true
      2.times { say Props::Statements.count { Book.uncached { get("list") } } }
    RUBY
  end

  context "when the tenant changes after the relation has loaded" do
    before do
      stub_const("Shop::OwnPart", Class.new(Shop::Part) { def self.tenant = Shop.grade })
      Shop::OwnPart.scope :own, -> { where(grade: tenant) }
      Shop::OwnPart.scope :graded, ->(grade) { where(grade:) }
      Shop::OwnPart.scope :fine, -> { graded(1).order(:id) }
    end

    def queries_with(scope, line)
      items = own_items { has_many :own_parts, scope, foreign_key: :item_id }
      queries_of_cached_loop("(Shop.grade = 0; #{items}.preload(:own_parts))", "Shop.grade = 1; #{line}")
    end

    { "a method" => -> { where(grade: tenant) }, "a named scope" => -> { own },
      "a join" => -> { joins(item: :graded_parts).distinct } }.each do |name, scope|
      it "has the rows of the first tenant, which a scope reads through #{name}" do
        expect(queries_with(scope, "#{cached}; json.a row.own_parts.map(&:id).sort").size).to eq(2)
      end
    end

    it "has the rows of the first tenant, which a scope reads from a local variable" do
      grade = 0
      stub_const("SET_GRADE", ->(value) { grade = value })
      items = own_items { has_many :own_parts, -> { where(grade:).order(:id) }, foreign_key: :item_id }
      line = "SET_GRADE[1]; #{cached}; json.a row.own_parts.map(&:id)"
      expect(queries_of_cached_loop("(SET_GRADE[0]; #{items}.preload(:own_parts))", line).size).to eq(2)
    end

    it "has those of a polymorphic association" do
      Shop::Remark.update_all(subject_type: "Shop::GradedPart")
      remarks = "(Shop.grade = 0; Shop::Remark.order(:id).preload(:subject))"
      expect(queries_of_cached_loop(remarks, "Shop.grade = 1; #{cached}; json.a row.subject&.id").size).to eq(2)
    end

    it "still lets a preload wait whose scope reads a local of Rails' own, as that of an enum does" do
      values = { poor: 0, fair: 1, good: 2 }
      ActiveRecord::VERSION::MAJOR < 7 ? Shop::OwnPart.enum(grade: values) : Shop::OwnPart.enum(:grade, values)
      expect(queries_with(-> { fair }, cached).size).to eq(1)
    end

    it "still lets a preload wait whose named scopes cannot change" do
      expect(queries_with(-> { fine }, cached).size).to eq(1)
    end
  end

  it "lets a polymorphic preload wait whose own models are steady" do
    expect(queries_of_cached_loop("Shop::Remark.order(:id).preload(:subject)", cached).size).to eq(1)
  end

  it "stores whole records in the application's own cache" do
    batching { page("json.cache!(1) { json.a 1 }; Rails.cache.fetch('rows') { Shop::Maker.preload(:items).to_a }") }
    expect(Rails.cache.read("rows").map { _1.items.loaded? }).to all(be(true))
  end
end
