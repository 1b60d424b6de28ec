# frozen_string_literal: true

require "active_support/testing/time_helpers"
require "props_template/jbuilder"
require_relative "../support/caching_examples"

RSpec.describe "caching" do
  include ActiveSupport::Testing::TimeHelpers

  it_behaves_like "a cache store" do
    it "makes one read and one write for a collection, which it walks once" do
      deploy("pages/show" => rows_page)
      walks = 0
      rows = Enumerator.new { |out| (walks += 1) && out << 1 << 2 }
      calls = Array.new(2) { store_calls { visit(rows:) } }
      expect(calls).to eq([%w[cache_read_multi cache_write_multi], %w[cache_read_multi]])
      expect(walks).to eq(2)
    end

    it "takes a collection too large for one call" do
      deploy("pages/show" => rows_page)
      expect([1, 2].flat_map { |run| runs(rows: 1..20_001, run:) }.tally).to eq(1 => 40_002)
    end

    it "leaves the store alone when caching is off" do
      expect(without_caching { store_calls { page(rows_page, rows: [1]) } }).to be_empty
    end

    it "takes an entry that it cannot read as a miss, and replaces it" do
      deploy("pages/show" => rows_page)
      entries = ["", "{}\n", "{}\n{\"v\":", "[[],[]]\n{}", "{}\n{}}", "{}\n[\"\xFF\"]", 7, { v: 1 }]
      entries.each_with_index do |entry, run|
        visit(rows: [1])
        Rails.cache.write(stored_keys.first, entry)
        expect([runs(rows: [1], run:), runs(rows: [1], run: "hit")]).to eq([[run], [run]])
      end
    end
  end

  it "captures and splices natively", :gc do
    documents = [1, 2].map do |run|
      encode_in_view do |json|
        json.array!([1, 2], cache: ->(n) { [n % run, :x] }) do
          json.a(cache: 1.5) do
            json.run run
          end
        end
      end
    end
    expect(documents).to all(eq('[{"a":{"run":1}},{"a":{"run":1}}]'))
  end

  it "reads an entry of format version 1" do
    deploy("pages/show" => <<~PROPS)
      json.a(cache: ["k", {skip_digest: true}]) { raise }
      json.defers json.deferred!
      json.fragments json.fragments!
    PROPS
    Rails.cache.write("props_rs/v1/superglue_v2/views/acme/k", <<~ENTRY.chomp)
      {"deferred":[[".b","auto","OK",null]],"fragments":[[".c","me","card"]]}
      {"b":{},"c":{}}
    ENTRY
    expect(visit_json(tenant: "acme")).to eq(
      a: { b: {}, c: {} }, fragments: [{ id: "me", path: "a.c" }],
      defers: [{ url: "/page?props_at=a.b", path: "a.b", type: "auto", successAction: "OK" }]
    )
  end

  it "renders a key once when a collection repeats it, and gives each element its own id" do
    source = "n = 0; json.array!([1, 2], with.cache(->(_) { 'same' }).id_key(:itself)) { json.n n += 1 }"
    expect(page(source)).to eq('[{"n":1,"itself":1},{"n":1,"itself":2}]')
  end

  it "keeps elements apart under a constant key, and skips those with a nil key" do
    deploy("pages/show" => "json.array!([1, 2], cache: @key) { |n| json.v [n, @run] }")
    answers = ["k", ->(n) { n if n == 1 }].map { |key| [1, 2].map { |run| visit_json(key:, run:).pluck(:v) }.last }
    expect(answers).to eq([[[1, 1], [2, 1]], [[1, 1], [2, 2]]])
  end

  it "honours the controller's fragment_cache_key" do
    deploy("pages/show" => "json.a(cache: 'k') { json.tenant @tenant }")
    expect(%w[a b a].map { |tenant| visit_json(tenant:).dig(:a, :tenant) }).to eq(%w[a b a])
  end

  it "expires with a record or a relation, alone or in an array", :database do
    book = Book.create!(title: "old", updated_at: 1.day.ago)
    deploy("pages/show" => "json.a(cache: @key) { json.title Book.first.title }")
    titles = -> { [book, Book.all, ["x", [book]]].map { |key| visit_json(key:).dig(:a, :title) } }
    expect { book.update!(title: "new") }.to change(&titles).from(%w[old] * 3).to(%w[new] * 3)
  end

  it "stores nothing for a node that was cut short" do
    ["raise 'no'", "throw :out", "break"].each do |exit|
      page("catch(:out) { json.a(cache: 'k') { json.x 1; #{exit} } } rescue nil")
      page("catch(:out) { json.array!([1], cache: 'k') { json.x 1; #{exit} } } rescue nil")
    end
    expect(stored_keys).to be_empty
  end

  it "does not replay a node that read its path anywhere else" do
    deploy("pages/show" => "json.set!(@key, cache: 'k') { json.at json.traveled_path! }")
    expect(%w[a b].map { |key| visit(key:) }).to eq(['{"a":{"at":"a"}}', '{"b":{"at":"b"}}'])
  end

  it "does not store a node that read the page's deferred nodes" do
    page("json.a(cache: 'k') { json.defers json.deferred! }")
    expect(stored_keys).to be_empty
  end

  it "replays disable_deferments! from inside a hit" do
    deploy("pages/show" => "json.a(cache: 'k') { json.disable_deferments! }; json.b(defer: :auto) { json.x 1 }")
    expect([visit, visit]).to all(eq('{"a":{},"b":{"x":1}}'))
  end

  it "sends Rails' fragment events" do
    seen = events(/fragment/) { page("json.a(cache: 'k') { json.array!([1], cache: 'e') {} }") }
    expect(seen.map(&:first)).to eq(%w[read_fragment read_multi_fragments write_fragment])
  end

  it "runs a block that missed inside its write_fragment event" do
    order = []
    listener = Object.new
    %i[start finish].each { |name| listener.define_singleton_method(name) { |*| order << name } }
    in_both_dialects({ show: "json.cache!('k') { @order << :block; json.a 1 }" }, order:) do |get|
      ActiveSupport::Notifications.subscribed(listener, "write_fragment.action_controller", &get)
    end
    expect(order).to eq(%i[start block finish] * 2)
  end

  it "tells Rails.event of fragments", if: Rails.respond_to?(:event) do
    heard = []
    listener = Object.new
    listener.define_singleton_method(:emit) { |event| heard << event[:payload][:method] if event[:name][/fragment/] }
    Rails.event.subscribe(listener)
    in_both_dialects({ show: "json.cache!('k') { json.a 1 }" }, &:call)
    expect(heard).to eq(%w[read_fragment write_fragment] * 2)
  ensure
    Rails.event.unsubscribe(listener)
  end

  it "caches nothing in a view with no controller" do
    allow(ActionController::Base).to receive(:perform_caching).and_return(true)
    view = ActionView::Base.with_empty_template_cache.empty
    json = view.render(inline: "json.a(cache: 'k') { json.b 1 }", type: :props)
    expect([json, stored_keys]).to eq([%({"a":{"b":1}}\n), []])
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
