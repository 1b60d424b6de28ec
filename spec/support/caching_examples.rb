# frozen_string_literal: true

# What holds on every cache store. @run shows which request rendered a node.
RSpec.shared_examples "a cache store" do
  let(:rows_page) { "json.array!(@rows, with.cache(->(n) { ['row', n] })) { |n| json.v [n, @run] }" }

  def runs(**assigns) = visit_json(**assigns).map { _1[:v].last }

  it "serves a node from the store" do
    deploy("pages/show" => "json.a(cache: 'k') { json.run @run }; json.b 1")
    expect(["é<", "new"].map { |run| visit(run:) }).to all(eq('{"a":{"run":"é\u003c"},"b":1}'))
  end

  it "assembles hits and misses in order" do
    deploy("pages/show" => rows_page)
    visit(rows: [2, 4], run: 1)
    expect(visit_json(rows: [4, 1, 2, 3], run: 2).pluck(:v)).to eq([[4, 1], [1, 2], [2, 1], [3, 2]])
  end

  it "keeps an inner entry when the outer key changes" do
    deploy("pages/show" => "json.a(cache: @run) { json.run @run; json.b(cache: 'inner') { json.run @run } }")
    expect([1, 2].map { |run| visit(run:) }.last).to eq('{"a":{"run":2,"b":{"run":1}}}')
  end

  it "rebuilds a hit's deferred nodes and fragments for its place and its request" do
    deploy("pages/_x" => "", "pages/show" => <<~PROPS)
      json.set!(@key) { json.array!([1], cache: ->(n) { n }) { json.x with.partial("x").fragment("f").defer(:auto) } }
      json.reported [json.deferred!.pluck(:url), json.fragments!.pluck(:path)]
    PROPS
    visit("/page?secret=1", key: "a")
    expect(visit_json("/page?q=2", key: "b")[:reported]).to eq([["/page?q=2&props_at=b.0.x"], ["b.0.x"]])
  end

  it "takes keys with spaces, other scripts and great length" do
    deploy("pages/show" => rows_page)
    rows = ["a b", "日本", "x" * 300, "x" * 301]
    expect([1, 2].map { |run| runs(rows:, run:) }).to eq([[1] * 4] * 2)
  end

  it "stores a large node" do
    deploy("pages/show" => "json.a(cache: 'k') { json.run @run; json.text 'é' * 100_000 }")
    expect([1, 2].map { |run| visit_json(run:)[:a] }).to all(eq(run: 1, text: "é" * 100_000))
  end

  it "passes store options on" do
    deploy("pages/show" => "json.array!([1], with.cache(->(n) { n }, expires_in: 1.hour)) { json.v [@run] }")
    expect([runs(run: 1), runs(run: 2), travel(2.hours) { runs(run: 3) }]).to eq([[1], [1], [3]])
  end
end
