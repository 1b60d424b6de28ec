# frozen_string_literal: true

RSpec.describe "partials" do
  let(:card) { { "_card" => "json.v local_assigns.sort.to_h" } }

  {
    "json.a with.partial('card')" => '{"a":{"v":{}}}',
    "json.a(partial: ['pages/card', {locals: {n: 1}}]) { raise }" => '{"a":{"v":{"n":1}}}',
    "json.a(partial: 'card', locals: {n: 1}) {}" => '{"a":{"v":{"n":1}}}',
    "json.array! [nil, false], with.partial('card')" => '[{"v":{"card":null}},{"v":{"card":false}}]',
    "json.array! 1..1, with.partial('card', as: :n, locals: {m: 2})" => '[{"v":{"m":2,"n":1}}]',
    "json.array! [1], partial: 'card', as: 'n'" => '[{"v":{"n":1}}]',
    "json.array! [], with.partial('absent')" => "[]",
    "json.array! { json.child!(partial: 'card') {} }" => '[{"v":{}}]',
    "json.partial! partial: 'card', locals: {n: 1}" => '{"v":{"n":1}}',
    "json.partial! with.partial('card', locals: {n: 1})" => '{"v":{"n":1}}',
    "json.a { json.set_content!(partial: 'card') {} }" => '{"a":{"v":{}}}'
  }.each do |source, json|
    it(source) { expect(page(source, card)).to eq(json) }
  end

  it "finds a relative name through the controller's ancestors" do
    expect(page("json.a with.partial('shared')", { "application/_shared" => "json.x 1" })).to eq('{"a":{"x":1}}')
  end

  it "picks a locale or variant, by option or from the request" do
    files = { "_x" => "json.v 1", "_x.de.json.props" => "json.v 2", "_x.json+wide.props" => "json.v 3" }
    expect(page_json(<<~PROPS, files).transform_values { _1[:v] }).to eq(a: 1, b: 2, c: 3, d: 2)
      json.a with.partial("x")
      json.b with.partial("x", locale: :de)
      json.c with.partial("x", variants: :wide)
      I18n.with_locale(:de) { json.d with.partial("x") }
    PROPS
  end

  it "gives each element its own locals" do
    row = { "_row" => "json.seen local_assigns.key?(:mark); local_assigns[:mark] = 1" }
    expect(page_json("json.array! [1, 2, 3], with.partial('row')", row)).to all(eq(seen: false))
  end

  it "keeps lazy translations relative to the partial in every element" do
    row = { "_row" => "json.key scope_key_by_partial('.x')" }
    expect(page_json("json.array! [1, 2], with.partial('row')", row)).to all(eq(key: "pages.row.x"))
  end

  it "honours strict locals in every element", if: Rails.gem_version >= Gem::Version.new("7.1") do
    row = { "_row" => "# locals: (row:, unit: 'm')\njson.v [row, unit]" }
    expect(page("json.array! [1, 2], with.partial('row')", row)).to eq('[{"v":[1,"m"]},{"v":[2,"m"]}]')
  end

  it "may recur" do
    tree = { "_tree" => "json.array! tree, with.partial('tree')" }
    expect(page("json.array! [[[], [[]]], []], with.partial('tree')", tree)).to eq("[[[],[[]]],[]]")
  end

  {
    "json.a with.partial('absent')" => [ActionView::MissingTemplate, %r{pages/_absent}],
    "json.a(partial: :card) {}" => [ArgumentError, /must be a string/],
    "json.array! [1], with.partial('card', as: 'a-b')" => [ArgumentError, /not a valid Ruby identifier/],
    "json.a with" => [Props::Options::InvalidOptionError, /can't be empty/],
    "json.a with.defer(:auto)" => [Props::Options::InvalidOptionError, /partial option/],
    "json.array! [1], with.id_key(:id)" => [Props::Options::InvalidOptionError, /partial option/],
    "json.partial! with.partial('card').cache('k')" => [Props::Options::InvalidOptionError, /opens no node/],
    "with.fragment('f')" => [Props::Options::InvalidOptionError, /without a partial/]
  }.each do |source, error|
    it("refuses #{source}") { expect { page(source, card) }.to raise_in_template(*error) }
  end

  ["json.partial! 'row', n: n", "json.partial! partial: 'row', locals: {n: n}",
   "json.a with.partial('row', locals: {n: n})"].each do |call|
    context "with #{call} in a loop" do
      let(:source) { "json.array!([1, 2, 0].first(@count)) { |n| #{call} }" }
      let(:row) { { "_row" => "json.n 2 / n" } }

      it "sends an event for each" do
        seen = events("render_partial.action_view") { page(source, row, count: 2) }
        payloads = [1, 2].map { |n| include(identifier: end_with("_row.json.props"), locals: { n: }) }
        expect(seen.map(&:last)).to match(payloads)
      end

      it "goes round Template#render, and sends no event that nothing hears" do
        calls = []
        TracePoint.new(:call) { calls << [_1.defined_class, _1.method_id] }.enable { page(source, row, count: 2) }
        expect(calls.count([ActionView::Template, :render])).to eq(1)
        expect(calls).not_to include([ActionView::PartialRenderer, :render])
      end

      it "names the partial in an error from a later one" do
        expect { page(source, row, count: 3) }
          .to raise_error(ActionView::Template::Error) { expect(_1.file_name).to include("_row") }
      end
    end
  end
end
