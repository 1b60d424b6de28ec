# frozen_string_literal: true

RSpec.describe "a mistake in a template" do
  let(:part) { { "_part" => "json.n 1" } }

  {
    "json.arary! [1]" => /arary!.*Did you mean array!/,
    "json.attributes! 1" => /Jbuilder's/,
    "json.title = 'x'" => /title=/,
    "json.a(cahce: 'k') {}" => /cahce.*Did you mean cache/,
    "json.a(cache: 'k', expires_in: 5) {}" => /expires_in.*after the cache key/,
    "json.a(cache: ['k', {expires: 5}]) {}" => /Did you mean expires_in/,
    "json.a(key: :id) {}" => /:key.*array!/,
    "json.a(locals: {}) {}" => /needs partial:/,
    "json.a(partial: 'part', fragment: 'f') {}" => /partial's settings/,
    "json.array!([1], dig: 'a') {}" => /Only a key/,
    "json.array! [1], partial: 'part', as: :x, unit: 1" => /:unit.*locals/,
    "json.array! { json.child!(defr: :auto) {} }" => /Did you mean defer/,
    "json.a(with.defer(:atuo)) {}" => /atuo.*Did you mean auto/,
    "json.a(defer: :atuo) {}" => /atuo/,
    "json.a(with.defer(:auto, placeholdr: 1)) {}" => /Did you mean placeholder/,
    "json.a with.partial('part', varaints: :a)" => /Did you mean variants/,
    "json.a partial: 'part'" => /partial: with no block/,
    "json.a defer: :auto" => /defer: with no block/,
    "json.partial! partial: 'part', n: 1" => /:n is ignored/,
    "json.partial! partial: 'part', collection: [1]" => /one object/,
    "json.extract!({a: 1}, [:a, :b, :c])" => /extract!.*3 parts/,
    "json.array!({a: 1}) { |name, value| }" => /element of a Hash/,
    "json.(Time.now, :year)" => /json\.\(\)/,
    "json.data yield if false" => /json.data \{ yield \}/,
    "json.data(yield json) if false" => /json.data \{ yield \}/
  }.each do |source, message|
    it "is logged once with its line, or raises when strict: #{source}" do
      log = warnings { page("\n#{source}", part) && visit }
      expect(log.lines).to match([match(message).and(include("pages/show.json.props:2"))])
      with_config(strict: true) do
        2.times { expect { page(source, part) }.to raise_in_template(Props::MistakeError, message) }
      end
    end
  end

  it "keeps its output by default" do
    expect(page("json.arary! [1]; json.a(cahce: 'k') { json.b 1 }")).to eq('{"arary!":[1],"a":{"b":1}}')
  end

  it "is not seen in keys from data, or in a Hash that is a value" do
    source = "json.set! 'done!', 1; json.admin? true; json.a({partial: 'x'}); " \
             "json.b partial: true, cahce: 1; json.c yield(:x) if false"
    expect(warnings { page(source) }).to be_empty
  end

  { "json.a do\n  json.b do\n    json.c 1\n  json.d 1\nend\n" => [2, "end"],
    "json.z 1\njson.a {\n  json.b 1\n" => [2, "}"] }.each do |source, (line, closer)|
    it "names the line of a block that lacks its #{closer}" do
      message = /show.json.props:#{line}: .*`#{closer}`/
      expect { page(source) }.to raise_error(ActionView::SyntaxErrorInTemplate, message) do |error|
        expect([error.line_number, error.annotated_source_code.join]).to match([line, include("json.b")])
      end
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
end
