# frozen_string_literal: true

return if ENV["NO_DATABASE"]

require_relative "../support/batching"

RSpec.describe "preloads under batch loading", :database do
  include Batching

  def rows = Shop::Maker.order(:id).preload(:remarks, items: :parts).strict_loading

  def items_of(*makers) = Shop::Item.where(maker_id: makers).count

  before do
    Shop.grade = 0
    Shop.fill(10)
  end

  content = "json.parts(row.items.map { |item| item.parts.map(&:id) })"

  {
    "cache! in a loop" => "json.array!(@rows) { |row| json.cache!(['v1', row]) { #{content} } }",
    "cache! in a plain each" => "@rows.each { |row| json.set!(row.name) { json.cache!(row) { #{content} } } }",
    "a cached collection" => "json.array!(@rows, cache: ->(row) { row }) { |row| #{content} }",
    "keys of text" => "json.array!(@rows, cache: ->(row) { row.cache_key_with_version }) { |row| #{content} }"
  }.each do |name, source|
    context "with #{name}" do
      let!(:body) { page(source, rows:) }

      it "makes one query when every row hits" do
        expect(queries { batching { expect(visit(rows:)).to eq(body) } }.size).to eq(1)
      end

      it "preloads only for the misses, and only what they read" do
        Shop::Maker.where(id: [3, 8]).touch_all
        built = nil
        sent = queries { built = records_built(Shop::Item) { batching { expect(visit(rows:)).to eq(body) } } }
        expect([sent.size, built]).to eq([3, items_of(3, 8)])
      end

      it "batches only for the misses when nothing is preloaded" do
        Shop::Maker.where(id: [3, 8]).touch_all
        sent = queries { batching { expect(visit(rows: Shop::Maker.order(:id))).to eq(body) } }
        expect([sent.size, sent[1][/ IN \(.*?\)/].count(",") + 1]).to eq([3, 2])
      end
    end
  end

  it "loads only for the target of a dig" do
    deploy("pages/show" => "json.data(dig: %w[data rows 2]) { json.rows(@rows) { |row| #{content} } }")
    unordered = -> { rows.reorder("id") }
    expect(records_built(Shop::Item) { batching { visit(rows: unordered.call) } }).to eq(items_of(3))
    same_as_lazy { visit(rows: unordered.call) }
  end

  it "has them for whatever asks" do
    line = "json.a [row.association_cached?(:remarks), row.items.loaded?, row.items.size]"
    deploy("pages/show" => "json.array!(@rows) { |row| #{line} }")
    expect(same_as_lazy { visit(rows:) }.size).to eq(4)
  end

  it "has them after the view, until the request ends" do
    deploy("pages/show" => "json.array!(@rows) { json.id _1.id }")
    own = controller { after_action { response.body = @rows.map { _1.items.map(&:id) }.to_json } }
    expect(same_as_lazy { visit("/own", own:, rows:) }.size).to eq(3)
    expect(Thread.current[:props_template_preloads]).to be_nil
  end

  it "has them when a view outside a request ends" do
    deploy("pages/show" => "json.array!(@rows) { json.id _1.id }")
    relation = rows
    batching { PagesController.render("pages/show", formats: :json, assigns: { rows: relation }) }
    expect(relation.map { _1.items.loaded? }).to all(be(true))
  end

  it "runs them before a write, and leaves the query cache empty" do
    ids = "Shop::Item.where(maker_id: (1..10).to_a).order(:id).map(&:id)"
    deploy("pages/show" => "json.a(@rows) { Shop::Item.delete_all; json.b _1.items.size }; json.c #{ids}")
    expect(same_as_lazy { Shop.fill(10) && visit(rows:) }).to include(/shop_remarks/)
  end

  it "runs them before a write that follows the view" do
    deploy("pages/show" => "json.array!(@rows) { json.id _1.id }")
    own = controller { after_action { response.body = Shop::Item.delete_all && @rows.map { _1.items.size }.to_json } }
    expect(same_as_lazy { Shop.fill(10) && visit("/own", own:, rows:) }).to include(/shop_remarks/)
  end

  it "runs them outside a scoping block that began later" do
    stub_const("Shop::FinePart", Class.new(Shop::Part) { default_scope { where(grade: 1) } })
    stub_const("Shop::FineItem", Class.new(Shop::Item) { has_many :fine_parts, foreign_key: :item_id })
    Shop::Item.update_all(type: "Shop::FineItem")
    line = "Shop::FinePart.unscoped { json.a row.fine_parts.size }"
    expect(queries_of_loop("Shop::FineItem.order(:id).preload(:fine_parts)", line).size).to eq(2)
  end

  it "runs them at once if a scope reads a variable, and says why" do
    expect(reasons_of_loop("Shop::Item.preload(:graded_parts)", "json.id row.id")).to match([/cannot wait/])
  end

  it "runs them at once if a scope has a limit, which Rails applies to all the owners together" do
    expect(reasons_of_loop("Shop::Maker.preload(:limited_items)", "json.id row.id")).to match([/limits or groups/])
  end

  context "when the tenant changes after the relation has loaded" do
    before do
      stub_const("Shop::OwnPart", Class.new(Shop::Part) { def self.tenant = Shop.grade })
      Shop::OwnPart.scope :own, -> { where(grade: tenant) }
      Shop::OwnPart.scope :graded, ->(grade) { where(grade:) }
      Shop::OwnPart.scope :fine, -> { graded(1).order(:id) }
      stub_const("Shop::OwnItem", Class.new(Shop::Item))
      Shop::Item.update_all(type: "Shop::OwnItem")
    end

    def queries_with(scope, line)
      Shop::OwnItem.has_many :own_parts, scope, foreign_key: :item_id
      queries_of_loop("(Shop.grade = 0; Shop::OwnItem.order(:id).preload(:own_parts))", "Shop.grade = 1; #{line}")
    end

    { "a method" => -> { where(grade: tenant) }, "a named scope" => -> { own },
      "a join" => -> { joins(item: :graded_parts).distinct } }.each do |name, scope|
      it "has the rows of the first tenant, which a scope reads through #{name}" do
        expect(queries_with(scope, "json.a row.own_parts.map(&:id).sort").size).to eq(2)
      end
    end

    it "has those of a polymorphic association" do
      Shop::Remark.update_all(subject_type: "Shop::GradedPart")
      remarks = "(Shop.grade = 0; Shop::Remark.order(:id).preload(:subject))"
      expect(queries_of_loop(remarks, "Shop.grade = 1; json.a row.subject&.id").size).to eq(2)
    end

    it "still puts off a preload whose named scopes cannot change" do
      expect(queries_with(-> { fine }, "json.a row.id").size).to eq(1)
    end
  end

  it "runs them at once for a relation that the view does not walk" do
    source = "json.a Rails.cache.fetch('rows') { Shop::Maker.preload(:items).to_a }.size"
    batching { page(source) }
    expect(Rails.cache.read("rows").map { _1.items.loaded? }).to all(be(true))
  end
end
