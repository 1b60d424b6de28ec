# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "a render that may only read the cache" do
  def read_only(&) = Props::CacheStore.read_only(&)

  ["json.array!(@rows) { |n| json.cache!(n) { json.run @run } }",
   "json.array! @rows, partial: 'pages/n', as: :n, cached: true"].each do |source|
    it "takes the hits and stores no miss of #{source}" do
      in_both_dialects({ show: source, _n: "json.run @run" }) do
        visit(rows: [1], run: 1)
        pages = [read_only { visit_json(rows: [1, 2, 3], run: 2) }, visit_json(rows: [1, 2, 3], run: 3)]
        expect(pages.map { _1.pluck(:run) }).to eq([[1, 2, 2], [1, 3, 3]])
      end
    end
  end

  it "still hits a key that the view gives twice" do
    source = "json.array!([1, 2, 3]) { |n| json.cache!(:same) { json.n n } }"
    in_both_dialects({ show: source }) { |get| expect(read_only(&get)).to eq('[{"n":1},{"n":1},{"n":1}]') }
    expect(stored_keys).to be_empty
  end

  it "leaves an entry of a former format where it is" do
    Rails.cache.write("props_rs/jbuilder/v1//views/menu", "{\t\"run\":1}")
    deploy("pages/show.json.jbuilder" => "json.cache!('menu', skip_digest: true) { json.run 2 }")
    expect([read_only { visit }, stored_keys]).to eq(['{"run":1}', ["props_rs/jbuilder/v1//views/menu"]])
  end
end
