# frozen_string_literal: true

return if ENV["NO_DATABASE"]

require_relative "../support/batching"

RSpec.describe "batch loading", :database do
  include Batching

  makers = "Shop::Maker.order(:id)"
  items = "Shop::Item.order(:id)"

  before(:context) { Shop.fill(10) }
  before { Shop.grade = 0 }
  # What no batch answers is counted here, so it is not sent ahead. The law of loading has both at once.
  before { allow(Props::Loading::Query).to receive(:possible_on?) }
  around { |example| example.metadata[:committing] ? example.run : Shop.undoing(&example) }

  {
    "belongs_to" => [items, "json.a row.maker&.name", 2],
    "a polymorphic belongs_to" => ["Shop::Remark.order(:id)", "json.a row.subject.name", 3],
    "has_one" => [makers, "json.a row.last_item&.name", 2],
    "has_one through" => ["Shop::Part.order(:id)", "json.a row.maker&.attributes", 2],
    "has_many" => [makers, "json.a(row.items) { json.b _1.class.name }", 2],
    "has_many as" => [items, "json.a row.remarks.map(&:id)", 2],
    "has_many through" => [makers, "json.a row.parts.map(&:attributes)", 2],
    "has_many through belongs_to" => [items, "json.a row.siblings.map(&:id)", 2],
    "a distinct has_many through" => [makers, "json.a row.labels.map(&:id)", 2],
    "has_and_belongs_to_many" => [items, "json.a row.labels.map(&:name)", 2],
    "a key of text" => [makers, "json.a row.coded_items.map(&:id)", 2],
    "a chain" => [items, "json.a row.maker&.items&.map { |item| item.parts.map(&:id) }", 4],
    "a chain below a preload" => ["#{items}.preload(:maker).to_a", "json.a row.maker&.remarks&.map(&:id)", 3],
    "a chain below a join" => ["#{items}.eager_load(:maker)", "json.a row.maker&.remarks&.map(&:id)", 3],
    "a loop below a preload" => ["#{makers}.preload(:items)", "json.a(row.items) { json.b _1.parts.map(&:id) }", 3],
    "an STI subclass" => [makers, "json.a [row.kits.count, row.kits.map(&:id)]", 3],
    "belongs_to an STI subclass" => ["Shop::Part.order(:id)", "json.a row.kit&.name", 2],
    "what one shared parent has" => ["#{items}.where(maker_id: 4)", "json.a row.maker.remarks.map(&:id)", 4],
    "a scope that selects columns" => [makers, "json.a row.narrow_items.map(&:attributes)", 2],
    "a scope that reads a variable" => [makers, "json.a row.graded_items.map(&:id)", 2],
    "a default scope" => [items, "json.a row.graded_parts.map(&:id)", 2],
    "a model's own method" => [items, "json.a row.byline", 2],
    "the inverse" => [makers, "json.a row.items.map { _1.maker.equal?(row) }", 2],
    "counts" => [makers, "json.a(%i[size count any? empty? exists?].map { row.items.send(_1) })", 2],
    "counts through" => [makers, "json.a [row.parts.size, row.labels.size, row.labels.count]", 3],
    "ids" => [items, "json.a row.part_ids + row.parts.ids + row.label_ids", 3],
    "one plucked column" => [makers, "json.a row.items.pluck(:created_at) + row.labels.pluck('id')", 3],
    "rows that are wrapped" => ["#{items}.map { SimpleDelegator.new(_1) }", "json.a row.maker&.name", 2],
    "groups of rows" => ["#{items}.group_by(&:grade).to_a", "json.a row.last.map(&:byline)", 2]
  }.each do |name, (rows, line, count)|
    it("loads #{name} in #{count} queries") { expect(queries_of_loop(rows, line).size).to eq(count) }
  end

  it "loads for a plain each, through a partial and a cache block" do
    line = "json.set!(row.name, partial: ['pages/row', { locals: { row: } }]) {}"
    deploy("pages/show" => "#{items}.each { |row| #{line} }",
           "pages/_row" => "json.cache!(row) { json.by row.byline }")
    expect(same_as_lazy { Rails.cache.clear && visit }.size).to eq(2)
  end

  it "loads for the records of one query, whatever walks them" do
    deploy("pages/show" => "json.a #{makers}.sum { _1.items.length }")
    expect(same_as_lazy { visit }.size).to eq(2)
  end

  it "loads for presenters that the action made" do
    deploy("pages/show" => "json.array!(@rows) { json.a _1.item.maker&.name }")
    presenter = Struct.new(:item)
    expect(same_as_lazy { visit { (@rows = Shop::Item.order(:id).map { presenter.new(_1) }) && render } }.size).to eq(2)
  end

  it "joins the inner loops of a plain each" do
    deploy("pages/show" => "#{makers}.preload(:items).each { |it| json.set!(it.name, it.items) { json.a _1.parts } }")
    expect(same_as_lazy { visit }.size).to be <= 4
  end

  it "does not take a decorator for the record that it passes for" do
    allow(ActiveRecord::Base).to receive(:===) { |other| other.is_a?(ActiveRecord::Base) || other.is_a?(Delegator) }
    expect(queries_of_loop("#{items}.map { SimpleDelegator.new(_1) }", "json.a row.maker&.name").size).to eq(2)
  end

  it "gives each owner a parent of its own" do
    line = "Time.use_zone(row.id.odd? ? 'Tokyo' : 'Hawaii') { json.a [row.maker&.described, row.maker&.name&.<<('!')] }"
    expect(queries_of_loop(items, line).size).to eq(2)
  end

  it "leaves the includes of a scope to each owner that asks" do
    Shop::Item.where(maker_id: 4).update_all(type: "Retired")
    line = "json.a row.including_items.map { _1.parts.loaded? && _1.parts.size } if row.id != 4"
    expect(queries_of_loop(makers, line).grep(/FROM .shop_items/).size).to eq(1)
  end

  it "matches keys of the application's own type" do
    hex = Class.new(ActiveModel::Type::Binary) do
      def cast(value) = value
      def serialize(value) = value && super([value].pack("H*"))
      def deserialize(value) = value && Shop::Item.type_for_attribute("token").deserialize(value).unpack1("H*")
    end
    held, holder = %w[items makers].map do |name|
      model = stub_const("Shop::Hex#{name}", Class.new(Shop::Record) { self.table_name = "shop_#{name}" })
      model.inheritance_column = nil
      model.attribute :token, hex.new
      model.find_each { _1.update_columns(token: format("00ff%02x27", _1[name == "items" ? "maker_id" : "id"] || 0)) }
      model
    end
    holder.has_many :helds, -> { order(:id) }, class_name: held.name, primary_key: :token, foreign_key: :token
    line = "json.a [row.helds.count, row.held_ids, row.helds.map(&:id)]"
    expect(queries_of_loop("#{holder}.order(:id)", line).size).to eq(4)
    expect(visit_json.sum { _1[:a].first }).to be > 10
  end

  it "is off by default, and under Shortcuts.without" do
    deploy("pages/show" => "json.array!(#{makers}) { json.a _1.items.size }")
    expect([queries { visit }, queries { batching { Props::Shortcuts.without { visit } } }].map(&:size)).to eq([11, 11])
  end

  it "runs a record's callbacks at its owner's turn, and not for rows that nobody reads" do
    found = []
    stub_const("Shop::Seen", Class.new(Shop::Part) { after_find { found << id } })
    stub_const("Shop::Seer", Class.new(Shop::Item) { has_many :seens, -> { order(:id) }, foreign_key: :item_id })
    rows = "#{items}.map { _1.becomes(Shop::Seer) }"
    deploy("pages/show" => "json.array!(#{rows}) { json.a _1.seens.length if _1.id.odd? }")
    expect(same_as_lazy { found.clear && [visit, found.dup] }.size).to eq(2)
  end

  it "tells subscribers of the records that it makes" do
    deploy("pages/show" => "json.array!(#{makers}) { json.a _1.items.length if _1.id.odd? }")
    expect(same_as_lazy { records_built(Shop::Item) { visit } }.size).to eq(2)
  end

  it "leaves nothing on the records, or on the thread" do
    rows = Shop::Maker.order(:id).to_a
    batching { page("json.array!(@rows) { json.a _1.items.map(&:name) }", rows:) }
    bytes = Marshal.dump(rows.last)
    expect(bytes).not_to include("Props")
    expect(bytes.scan(/Item \d+/).uniq).to match_array(rows.last.items.map(&:name))
    expect(Thread.current.keys.grep(/props_template_(loader|queries|hearers)/)).to eq([])
  end

  describe "in doubt" do
    {
      "limited_items.map(&:id)" => /has `limit`/, "offset_items.size" => /has `offset`/,
      "grouped_items.map(&:id)" => /has `group`/, "eager_items.map(&:id)" => /has `eager_load`/,
      "owned_items.map(&:id)" => /takes the owner/, "anyones_items.map(&:id)" => /removes the condition/,
      "including_item_ids" => /has `includes`/,
      "then { Shop.grade = _1.id; _1.graded_items.map(&:id) }" => /changes from row to row/,
      "then { Shop::Part.delete_all; _1.items.size }" => /the loop writes/
    }.each do |read, reason|
      it "runs its own query for #{read}, and says why" do
        expect(queries_of_loop(makers, "json.a row.#{read}").size).to be > 10
        expect(reasons_of_loop(makers, "json.a row.#{read}")).to match([reason])
      end
    end

    it "leaves keys that match in any letter case to the database" do
      Shop::Item.where(grade: 1).update_all("maker_code = upper(maker_code)")
      Shop::Maker.where(id: 2).update_all(code: "M1")
      expect(queries_of_loop(makers, "json.a [row.coded_items.size, row.coded_items.map(&:id)]")).not_to be_empty
    end

    it "does not pass by a model's own find_by_sql" do
      stub_const("Shop::Hidden", Class.new(Shop::Part) { def self.find_by_sql(...) = super.drop(1) })
      stub_const("Shop::Hider", Class.new(Shop::Item) { has_many :hiddens, foreign_key: :item_id })
      rows = "#{items}.map { _1.becomes(Shop::Hider) }"
      expect(reasons_of_loop(rows, "json.a row.hiddens.length")).to match([/find_by_sql .* is not Rails' own/])
    end

    it "does not pass by a model's own scope_for_association" do
      stub_const("Shop::Hidden", Class.new(Shop::Part) { def self.scope_for_association = where(grade: Shop.grade) })
      stub_const("Shop::Hider", Class.new(Shop::Item) { has_many :hiddens, foreign_key: :item_id })
      line = "Shop.grade = row.id % 3; json.a row.hiddens.count"
      expect(queries_of_loop("#{items}.map { _1.becomes(Shop::Hider) }", line).size).to eq(31)
    end

    it "lets a time limit end a batch's query" do
      went_on = false
      slow = ->(*, payload) { went_on = interrupt(IOError) if payload[:name]&.include?("Batch") }
      deploy("pages/show" => "json.array!(#{makers}) { json.a _1.items.size }")
      expect { ActiveSupport::Notifications.subscribed(slow, "sql.active_record") { batching { visit } } }
        .to raise_in_template(IOError)
      expect(went_on).to be(false)
    end

    it "matches UUIDs", if: DATABASE == :postgresql do
      Shop::Record.connection.clear_cache!
      %i[makers items].each { Shop::Record.connection.add_column("shop_#{_1}", :mark, :uuid) }
      stub_const("Shop::Held", Class.new(Shop::Record) { self.table_name = "shop_items" })
      stub_const("Shop::Holder", Class.new(Shop::Record) { self.table_name = "shop_makers" })
      Shop::Held.inheritance_column = nil
      [Shop::Held, Shop::Holder].each(&:reset_column_information)
      Shop::Holder.has_many :helds, -> { order(:id) }, primary_key: :mark, foreign_key: :mark
      { Shop::Held => "maker_id", Shop::Holder => "id" }.each { _1.update_all("mark = md5(#{_2}::text)::uuid") }
      expect(queries_of_loop("Shop::Holder.order(:id)", "json.a row.helds.map(&:id)").size).to eq(2)
    ensure
      Shop::Record.connection.schema_cache.clear!
      Shop::Record.connection.clear_cache!
    end

    {
      "joins" => [-> { joins(:graded_parts).order(:id) }, "[row.some.count, row.some.map(&:id)]"],
      "preloads" => [-> { preload(:graded_parts).order(:id) }, "row.some.map { _1.graded_parts.map(&:id) }"],
      "preloads by a scope" => [-> { includes(maker: :graded_items) }, "row.some.map { _1.maker.graded_items.size }"],
      "preloads with a limit" => [-> { preload(maker: :limited_items) }, "row.some.map { _1.maker.limited_items.size }"]
    }.each do |name, (scope, read)|
      it "heeds the scopes of what an association #{name}" do
        stub_const("Shop::Tenant", Class.new(Shop::Maker))
        Shop::Tenant.has_many :some, scope, class_name: "Shop::Item", foreign_key: :maker_id
        expect(queries_of_loop("Shop::Tenant.order(:id)", "Shop.grade = row.id % 2; json.a #{read}")).not_to be_empty
      end
    end

    it "gives a fresh parent after a reload" do
      line = "json.a(%i[reload_maker reload].map { row.maker&.name = 'changed'; row.send(_1); row.maker&.name })"
      expect(queries_of_loop(items, line).size).to be <= queries { visit }.size
    end

    { "reads the clock" => -> { where(created_at: ..Time.current).order(:id) },
      "calls a rare function" => -> { where("ltrim(name) > ''").order(:id) } }.each do |name, scope|
      it "makes no more queries than lazy loading for a scope that #{name}" do
        stub_const("Shop::Tenant", Class.new(Shop::Maker))
        Shop::Tenant.has_many :some, scope, class_name: "Shop::Item", foreign_key: :maker_id
        expect(queries_of_loop("Shop::Tenant.order(:id)", "json.a row.some.map(&:id)").size).to eq(11)
      end
    end

    it "leaves the records of a strict subclass as strict as Rails does" do
      stub_const("Shop::StrictKit", Class.new(Shop::Item) { self.strict_loading_by_default = true })
      Shop::Item.where(grade: 1).update_all(type: "Shop::StrictKit")
      expect(queries_of_loop(makers, "json.a row.items.map(&:strict_loading?)").size).to eq(2)
    ensure
      Shop::StrictKit.strict_loading_by_default = false # It stays a descendant of Item until it is collected.
    end

    context "when a gem adds the tenant's condition as the SQL is built" do
      before do
        stub_const("Shop::Hidden", Class.new(Shop::Part))
        stub_const("Shop::Hider", Class.new(Shop::Item) { has_many :hiddens, -> { order(:id) }, foreign_key: :item_id })
        Shop::Item.update_all(type: "Shop::Hider")
        tenancy = Module.new { def build_arel(...) = super.where(table[:grade].eq(Shop.grade)) }
        kinds = [ActiveRecord::Relation, ActiveRecord::AssociationRelation]
        kinds.each { Shop::Hidden.relation_delegate_class(_1).prepend(tenancy) }
      end

      { "a batch" => "order(:id)", "a preload" => "order(:id).preload(:hiddens)" }.each do |name, clauses|
        it "gives #{name} the rows of the right tenant" do
          line = "Shop.grade = row.id % 3; json.a row.hiddens.map(&:id)"
          expect(queries_of_loop("(Shop.grade = 0; Shop::Hider.#{clauses})", line)).not_to be_empty
        end
      end
    end

    it "leaves pluck and ids to Rails under strict_loading, which its main branch enforces there" do
      %w[items.pluck(:id) items.ids item_ids].each do |call|
        source = "json.array!(#{makers}.strict_loading) { json.a _1.#{call} }"
        answers = [-> { page(source) }, -> { batching { page(source) } }].map do |render|
          answer = nil
          [queries { answer = outcome(&render) }, answer]
        end
        expect(answers.last).to eq(answers.first)
      end
    end

    it "leaves a default_order to Rails", if: Rails.gem_version >= Gem::Version.new("8.2.0.a") do
      maker = stub_const("Shop::Ordering", Class.new(Shop::Maker))
      maker.has_many :latest, class_name: "Shop::Item", foreign_key: :maker_id, default_order: { id: :desc }
      source = "json.array!(Shop::Ordering.order(:id)) { json.a _1.latest.any?; json.b _1.latest.map(&:id) }"
      expect(queries { batching { page(source) } }).to eq(queries { page(source) }).and have_attributes(size: be > 3)
    end

    it "lets strict_loading raise" do
      expect { batching { page("json.array!(#{items}.strict_loading) { json.a _1.maker }") } }
        .to raise_in_template(ActiveRecord::StrictLoadingViolationError)
    end

    it "ends a batch with the COMMIT that ends its SET LOCAL", :committing, if: DATABASE == :postgresql do
      line = "Shop.as_admin(row.id == 1) { json.a row.seen_items.map(&:id) }"
      expect(queries_of_loop(makers, line).grep(/shop_seen/).size).to eq(2)
    end

    it "raises no error of a row that is not read, and keeps the transaction", if: DATABASE == :postgresql do
      stub_const("Shop::Tenant", Class.new(Shop::Maker))
      Shop::Tenant.has_many :some, -> { order(Arel.sql("1 / (maker_id - 4), id")) }, class_name: "Shop::Item",
                                                                                     foreign_key: :maker_id
      line = "json.a row.some.map(&:id) if row.id != 4"
      Shop.undoing(joinable: true) do
        expect(reasons_of_loop("Shop::Tenant.order(:id)", line)).to match([/rejected its batch/])
        expect(queries_of_loop("Shop::Tenant.order(:id)", line).grep(/\ASELECT/).size).to eq(11)
      end
    end

    %w[row.reload_maker row.reload.maker].each do |read|
      it "ends its batches at #{read}, as Rails empties its query cache" do
        write = "Shop::Record.connection.raw_connection.query(%(UPDATE shop_makers SET name = '\#{row.id}'))"
        rows = "#{items}.where(maker_id: 1..10).first(4)"
        deploy("pages/show" => "json.array!(#{rows}) { |row| #{write}; json.a #{read}.name }")
        expect(same_as_lazy { visit }).not_to be_empty
      end
    end

    it "batches again after one write" do
      line = "Shop::Item.where(maker_id: 7).update_all(name: 'new') if row.id == 5; json.a row.items.map(&:name)"
      deploy("pages/show" => "json.array!(#{makers}) { |row| #{line} }")
      expect(same_as_lazy { Shop.fill(10) && visit }.grep(/\ASELECT/).size).to eq(3)
    end

    it "outlasts only plain reads, and writes to Solid Cache" do
      kept = ['INSERT INTO "solid_cache_entries" ("key") VALUES (?)', "SELECT 'update'", "SELECT '\\x00ff'",
              "SELECT 1 -- it's no update\n"]
      ended = ['INSERT INTO "a" ("key") VALUES (?)', "WITH a AS (DELETE FROM b) SELECT 1", "SELECT f()", "BEGIN",
               "COMMIT", "ROLLBACK", "RELEASE SAVEPOINT a", "SELECT * FROM a FOR UPDATE", "SELECT * FROM a FOR SHARE",
               "SET LOCAL a.b = 1", "EXPLAIN ANALYZE SELECT 1", "SELECT 1 --f()", "SELECT 1 -- a\n, f()",
               "SELECT 1 -- a\r, f()"]
      expect((kept + ended).select { Props::HarmlessSql.plain_read?(_1, "SQL") }).to eq(kept)
    end
  end

  describe "where a batch does not pay" do
    def batches_of(line, times: 2)
      deploy("pages/show" => "json.array!(Shop::Maker.order(:id)) { |row| #{line} }")
      lazy = visit
      Array.new(times) { batch_sizes { expect(batching { visit }).to eq(lazy) }.size }
    end

    def add_items(count, name: "More")
      rows = (1..10).flat_map { [{ maker_id: _1, name:, created_at: Shop::TIME, updated_at: Shop::TIME }] * count }
      rows.each_slice(2000) { Shop::Item.insert_all(_1) }
    end

    ["items.length", "items.pluck(:name)", "last_item.id"].each do |read|
      it "gives up #{read} for too many rows" do
        add_items(101)
        expect(batches_of("json.a row.#{read}")).to eq([2, 0])
        expect(reasons_of_loop(makers, "json.a row.#{read}")).to match([/too many rows/])
      end
    end

    ["items.length", "item_ids", "items.count"].each do |read|
      it("gives up #{read} for one owner") { expect(batches_of("json.a row.#{read} if row.id == 1")).to eq([1, 0]) }
    end

    it "weighs the width of the unread rows" do
      line = "json.a row.items.length if row.id < 6"
      expect(batches_of(line)).to eq([1, 1])
      Shop::Item.where(maker_id: 6..).update_all(note: "a" * 30_000)
      expect(batches_of(line)).to eq([1, 0])
    end

    it "fetches few rows until it knows that they are narrow" do
      add_items(60)
      expect(batches_of("json.a row.items.length")).to eq([2, 1])
      Shop::Item.update_all(note: "a" * 1000)
      stub_const("Props::Loading::Place::MAX_BYTES", 100_000)
      expect(batches_of("json.a row.items.length")).to eq([1, 0])
    end

    it "gives up small groups whose parent the query cache has" do
      Shop::Part.update_all(item_id: 1)
      expect(batches_of("json.a(Shop::Part.where(id: row.id..).order(:id).first(2)) { json.a _1.item.name }"))
        .to eq([3, 0])
    end

    it "keeps its reason for the next request" do
      line = "Shop::Part.delete_all; json.a row.items.length"
      reasons_of_loop(makers, line)
      expect(batching { [].tap { |reasons| visit(reasons:) } }.map(&:cause)).to match([/the loop writes/])
    end

    it "stops counting many rows for any?, and goes on for count" do
      add_items(1500)
      expect(%w[any? count].map { batches_of("json.a row.items.#{_1}") }).to eq([[1, 0], [1, 1]])
    end

    it "batches again when more owners ask, and after a while" do
      deploy("pages/show" => "json.array!(#{makers}) { json.a _1.items.length if _1.id <= @last }")
      sizes = ->(*lasts) { lasts.map { |last| batch_sizes { batching { visit(last:) } } } }
      expect(sizes.call(1, 4, 10, 10)).to eq([[10], [], [6], [10]])
      stub_const("Props::Loading::Place::REST_SECONDS", 0)
      expect(sizes.call(1, 1)).to eq([[10], [10]])
    end
  end

  describe "at size" do
    it "puts at most 900 keys in a query" do
      Shop.fill(310)
      sources = %w[size length].map { |ask| "json.array!(#{items}) { json.a _1.parts.#{ask} }" }
      sizes = sources.map { |source| batch_sizes { batching { page(source) } } }
      expect(sizes).to eq([[900, 30], [200, 700, 30]])
    end

    it "batches a stream, and lets go of its earlier rows" do
      Shop.fill(200)
      %w[Groups::SPAN RecentQueries::CAPACITY].each { stub_const("Props::Loading::#{_1}", 40) }
      alive = []
      source = "json.array!(Shop::Item.find_each(batch_size: 20)) { |row| json.a row.parts.map(&:id); " \
               "@alive << GC.start.then { ObjectSpace.each_object(Shop::Item).count } if [1, 600].include?(row.id) }"
      sent = queries { batching { page(source, alive:) { render stream: true } } }
      expect(sent.size).to be < 100
      expect(alive.last - alive.first).to be < 150
    end
  end
end
