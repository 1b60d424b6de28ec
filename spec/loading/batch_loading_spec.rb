# frozen_string_literal: true

return if ENV["NO_DATABASE"]

require_relative "../support/batching"

RSpec.describe "batch loading", :database do
  include Batching

  makers = "Shop::Maker.order(:id)"
  items = "Shop::Item.order(:id)"

  before(:context) { Shop.fill(10) }
  before { Shop.grade = 0 }
  around { |example| Shop.undoing(&example) }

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
    "a loop below a preload" => ["#{makers}.preload(:items)", "json.a(row.items) { json.b _1.parts.map(&:id) }", 3],
    "a scope with includes" => [makers, "json.a row.including_items.map { _1.parts.loaded? && _1.parts.size }", 3],
    "a scope that selects columns" => [makers, "json.a row.narrow_items.map(&:attributes)", 2],
    "a scope that reads a variable" => [makers, "json.a row.graded_items.map(&:id)", 2],
    "a default scope" => [items, "json.a row.graded_parts.map(&:id)", 2],
    "a model's own method" => [items, "json.a row.byline", 2],
    "the inverse" => [makers, "json.a row.items.map { _1.maker.equal?(row) }", 2],
    "counts" => [makers, "json.a(%i[size count any? empty? exists?].map { row.items.send(_1) })", 2],
    "counts through" => [makers, "json.a [row.parts.size, row.labels.size, row.labels.count]", 3],
    "ids" => [items, "json.a row.part_ids + row.parts.ids + row.label_ids", 3],
    "one plucked column" => [makers, "json.a row.items.pluck(:created_at) + row.labels.pluck('id')", 3],
    "rows that are wrapped" => ["#{items}.map { SimpleDelegator.new(_1) }", "json.a row.maker&.name", 3],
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

  it "loads for any iterator of Ruby's, and not for one record that is picked out" do
    deploy("pages/show" => "json.a #{makers}.sum { _1.items.length }")
    expect(same_as_lazy { visit }.size).to eq(2)
    deploy("pages/show" => "json.a #{makers}.to_a.first.items.length")
    expect(same_as_lazy { visit }.last).not_to include(" IN ")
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
    expect(Thread.current.keys.grep(/loader|preloads/)).to eq([])
  end

  describe "in doubt" do
    {
      "limited_items.map(&:id)" => /has `limit`/, "offset_items.size" => /has `offset`/,
      "grouped_items.map(&:id)" => /has `group`/, "eager_items.map(&:id)" => /has `eager_load`/,
      "owned_items.map(&:id)" => /takes the owner/, "anyones_items.map(&:id)" => /removes the condition/,
      "including_item_ids" => /has `includes`/,
      "then { Shop.grade = _1.id; _1.graded_items.map(&:id) }" => /changes from row to row/,
      "then { Shop::Part.delete_all; _1.items.size }" => /writes to the database/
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
      slow = ->(*, payload) { sleep 5 if payload[:name]&.include?("Batch") }
      deploy("pages/show" => "Timeout.timeout(0.3, IOError) { json.array!(#{makers}) { json.a _1.items.size } }")
      started = Time.now
      expect { ActiveSupport::Notifications.subscribed(slow, "sql.active_record") { batching { visit } } }
        .to raise_in_template(IOError)
      expect(Time.now - started).to be < 4
    end

    it "matches UUIDs", if: DATABASE == :postgresql do
      %i[makers items].each { Shop::Record.connection.add_column("shop_#{_1}", :token, :uuid) }
      stub_const("Shop::Held", Class.new(Shop::Record) { self.table_name = "shop_items" })
      stub_const("Shop::Holder", Class.new(Shop::Record) { self.table_name = "shop_makers" })
      Shop::Held.inheritance_column = nil
      [Shop::Held, Shop::Holder].each(&:reset_column_information)
      Shop::Holder.has_many :helds, -> { order(:id) }, primary_key: :token, foreign_key: :token
      { Shop::Held => "maker_id", Shop::Holder => "id" }.each { _1.update_all("token = md5(#{_2}::text)::uuid") }
      expect(queries_of_loop("Shop::Holder.order(:id)", "json.a row.helds.map(&:id)").size).to eq(2)
    ensure
      Shop::Record.connection.schema_cache.clear!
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
      expect(queries_of_loop(items, line).grep(/FROM .shop_makers/).size).to be < 30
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
      source = "json.array!(Shop::Ordering.order(:id)) { json.a _1.latest.size; json.b _1.latest.map(&:id) }"
      expect(queries { batching { page(source) } }).to eq(queries { page(source) }).and have_attributes(size: be > 3)
    end

    it "lets strict_loading raise" do
      expect { batching { page("json.array!(#{items}.strict_loading) { json.a _1.maker }") } }
        .to raise_in_template(ActiveRecord::StrictLoadingViolationError)
    end

    it "batches again after one write" do
      line = "Shop::Item.where(maker_id: 7).update_all(name: 'new') if row.id == 5; json.a row.items.map(&:name)"
      deploy("pages/show" => "json.array!(#{makers}) { |row| #{line} }")
      expect(same_as_lazy { Shop.fill(10) && visit }.grep(/\ASELECT/).size).to eq(3)
    end

    it "outlasts only plain reads, and writes to Solid Cache" do
      kept = ['INSERT INTO "solid_cache_entries" ("key") VALUES (?)', "SELECT 'update'", "SELECT '\\x00ff'"]
      ended = ['INSERT INTO "a" ("key") VALUES (?)', "WITH a AS (DELETE FROM b) SELECT 1", "SELECT f()", "BEGIN",
               "COMMIT", "ROLLBACK", "RELEASE SAVEPOINT a", "SELECT * FROM a FOR UPDATE", "SELECT * FROM a FOR SHARE",
               "SET LOCAL a.b = 1", "EXPLAIN ANALYZE SELECT 1"]
      expect((kept + ended).select { Props::HarmlessSql.plain_read?(_1, "SQL") }).to eq(kept)
    end
  end

  describe "at size" do
    it "puts at most 900 keys in a query" do
      Shop.fill(310)
      sent = queries { batching { page("json.array!(#{items}) { json.a _1.parts.size }") } }
      expect(sent.drop(1).map { _1[/ IN \(.*?\)/].count(",") + 1 }).to eq([900, 30])
    end

    it "batches a stream, and lets go of its earlier rows" do
      Shop.fill(200)
      stub_const("Props::Loading::Groups::SPAN", 40)
      alive = []
      source = "json.array!(Shop::Item.find_each(batch_size: 20)) { |row| json.a row.parts.map(&:id); " \
               "@alive << GC.start.then { ObjectSpace.each_object(Shop::Item).count } if [1, 600].include?(row.id) }"
      sent = queries { batching { page(source, alive:) { render stream: true } } }
      expect(sent.size).to be < 100
      expect(alive.last - alive.first).to be < 150
    end
  end
end
