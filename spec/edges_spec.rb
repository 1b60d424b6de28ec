# frozen_string_literal: true

require "timeout"

RSpec.describe "a props view at its edges" do
  it "lets a request's time limit through a slow store" do
    limit = stub_const("RequestTooSlow", Class.new(StandardError))
    allow(Rails.cache).to receive(:read) { sleep 5 }
    deploy("pages/show" => "json.a(cache: 'k') { json.b 1 }")
    [Timeout::Error, limit].each do |type|
      expect { Timeout.timeout(0.5, type) { visit } }.to raise_in_template(type)
    end
  end

  {
    "json.array!([1], cache: true) { |n| json.n n }" => /cache: true uses the word true/,
    "json.a(cache: true) { json.n 1 }" => /cache: true uses the word true/,
    "json.array!([1], with.cache(:id)) { |n| json.n n }" => /Symbol as the cache key/,
    "json.array!([1], with.cache(:id, expires_in: 5)) { |n| json.n n }" => /Symbol as the cache key/,
    "json.rows { render inline: 'lost' }" => /result of this render is dropped/,
    "render inline: 'lost' if true\njson.a 1" => /result of this render is dropped/,
    "json.array!([{ id: 1 }], key: :slug) { json.n 1 }" => /id_key is :slug, which this Hash does not have/
  }.each do |source, message|
    it "reports #{source}" do
      expect(warnings { page(source) }).to match(message)
      with_config(strict: true) { expect { page(source) }.to raise_in_template(Props::MistakeError, message) }
    end
  end

  ["json.a render(inline: 'kept')", "json.a { render 'pages/part' }", "json.a([1].map { render inline: 'kept' })",
   "json.a(cache: :menu) { json.n 1 }", "json.array!([{ id: nil }], key: :id) { json.n 1 }"].each do |source|
    it("does not report #{source}") { expect(warnings { page(source, { "_part" => "json.b 1" }) }).to eq("") }
  end

  it "takes an ArgumentError for a miss on a read, and for the view's mistake on a write" do
    allow(Rails.cache).to receive(:read).and_raise(ArgumentError, "marshal data too short")
    expect(page("json.a(cache: 'k') { json.b 1 }")).to eq('{"a":{"b":1}}')
    allow(Rails.cache).to receive(:write).and_raise(ArgumentError, "a bad expires_in")
    expect { visit }.to raise_in_template(ArgumentError, /expires_in/)
  end

  it "tolerates the errors of a store's own library, and no others" do
    store = stub_const("Vault::Store", Class.new(ActiveSupport::Cache::MemoryStore)).new
    allow(Rails).to receive(:cache).and_return(store)
    allow(store).to receive(:read).and_raise(stub_const("Vault::Locked", Class.new(StandardError)))
    expect(page("json.a(cache: 'k') { json.b 1 }")).to eq('{"a":{"b":1}}')
    allow(store).to receive(:read).and_raise(stub_const("RequestTooSlow", Class.new(StandardError)))
    expect { visit }.to raise_in_template(RequestTooSlow)
  end

  it "caches nothing in a view with no controller" do
    allow(ActionController::Base).to receive(:perform_caching).and_return(true)
    view = ActionView::Base.with_empty_template_cache.empty
    json = view.render(inline: "json.a(cache: 'k') { json.b 1 }", type: :props)
    expect([json, stored_keys]).to eq([%({"a":{"b":1}}\n), []])
  end

  it "renders with a frozen layout" do
    page("json.a 1", { "layouts/pages" => "$layout = @current_template; json.data { yield }" })
    layout = $layout # rubocop:disable Style/GlobalVars
    layout.instance_variables.grep(/props/).each { layout.remove_instance_variable(_1) }
    Kernel.instance_method(:freeze).bind_call(layout)
    expect(visit).to eq('{"data":{"a":1}}')
  end

  it "caches 20,000 elements inside a Fiber" do
    deploy("pages/show" => "json.array!([*1..20_000], cached: true) { |n| json.n n }")
    expect(Array.new(2) { Fiber.new { JSON.parse(visit).size }.resume }).to eq([20_000, 20_000])
  end

  it "counts a cached collection's hits among its elements" do
    deploy("pages/show" => "json.array! @rows, partial: 'pages/n', as: :n, cached: true", "pages/_n" => "json.n n")
    visit(rows: [1, 2])
    sent = events(/render_collection/) { visit(rows: [1, 2, 3]) }
    expect(sent.map(&:last)).to match([include(count: 3, cache_hits: 2, identifier: end_with("_n.json.props"))])
  end
end
