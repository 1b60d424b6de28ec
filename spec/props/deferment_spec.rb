# frozen_string_literal: true

RSpec.describe "deferment and fragments" do
  def deferring(source, **options) = page_json("#{source}\njson.defers json.deferred!", **options)

  it "writes a placeholder and reports the node", :gc do
    document = encode_in_view do |json|
      json.a(defer: [:manual, { placeholder: [0], success_action: :done, fail_action: "failed" }]) { raise }
      json.defers json.deferred!
    end
    expect(JSON.parse(document, symbolize_names: true)).to eq(
      a: [0], defers: [{ url: "/?props_at=a", path: "a", type: "manual", successAction: "done", failAction: "failed" }]
    )
  end

  { ":auto" => {}, "[:auto]" => {}, "[:auto, {}]" => nil,
    "[:auto, {placeholder: 'wait'}]" => "wait" }.each do |option, node|
    it "writes #{node.inspect} for defer: #{option}, alone or beside other options" do
      document = deferring("json.a(defer: #{option}) {}; json.b(defer: #{option}, cache: 'k', partial: 'absent') {}")
      expect(document).to match(a: node, b: node, defers: [include(path: "a"), include(path: "b")])
    end
  end

  it "decides for each element by a lambda, and keeps the id in a placeholder" do
    document = deferring(<<~PROPS, rows: [{ id: 1, type: false }, { id: 2, type: :auto }, { id: 3, type: :manual }])
      json.rows { json.array!(@rows, with.id_key(:id).defer(->(row) { row[:type] }, placeholder: {n: 0})) { json.n 1 } }
    PROPS
    expect(document[:rows]).to eq([{ n: 1, id: 1 }, { id: 2 }, { n: 0, id: 3 }])
    expect(document[:defers].pluck(:path, :type)).to eq([%w[rows.id=2 auto], %w[rows.id=3 manual]])
  end

  it "falls back to the index for an id that a path cannot carry" do
    rows = ["a.b", "a=b", "a b", "", nil, 1.5, "a&b"].map { { id: _1 } }
    document = deferring("json.r { json.array!(@rows, key: :id) { json.x(defer: :auto) {} } }", rows:)
    expect(document[:defers].pluck(:path)).to eq([*(0..5).map { "r.#{_1}.x" }, "r.id=a&b.x"])
    expect(document[:defers].last[:url]).to eq("/page?props_at=r.id%3Da%26b.x")
  end

  it "keeps the request's query but for props_at" do
    document = deferring("json.a(defer: :auto) {}", url: "/page?props_at=x&q=%C3%A9+%26&n[]=1")
    expect(document.dig(:defers, 0, :url)).to eq("/page?q=%C3%A9+%26&n%5B%5D=1&props_at=a")
  end

  it "defers nothing after disable_deferments!" do
    expect(deferring("json.disable_deferments!; json.a(defer: :auto) { json.x 1 }")).to eq(a: { x: 1 }, defers: [])
  end

  it "reports fragments, parents first, by name or by lambda" do
    partials = { "_list" => "json.array! [1, 2], with.partial('row').fragment(->(n) { :one if n == 1 })", "_row" => "" }
    expect(page_json("json.a with.partial('list').fragment(:all); json.f json.fragments!", partials)[:f])
      .to eq([{ id: "all", path: "a" }, { id: "one", path: "a.0" }])
  end

  it "reports a fragment that is deferred" do
    expect(page_json("json.a with.partial('x').fragment('f').defer(:auto); json.f json.fragments!")[:f])
      .to eq([{ id: "f", path: "a" }])
  end
end
