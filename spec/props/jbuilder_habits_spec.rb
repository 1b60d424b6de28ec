# frozen_string_literal: true

RSpec.describe "Jbuilder's habits in a props view" do
  row = Struct.new(:id) do
    def to_partial_path = "rows/row"

    def cache_key = "row/#{id}"
  end

  def twice(source, rows)
    deploy("pages/show" => source, "rows/_row" => "json.id row.id; json.run @run")
    with_config(strict: true) { [1, 2].map { |run| visit(run:, rows:) } }.last
  end

  {
    "json.a { json.nil! }" => '{"a":null}',
    "json.a @run; json.cache!('k', expires_in: 60) { json.b @run; json.c 0 }; json.d @run" =>
      '{"a":2,"b":1,"c":0,"d":2}',
    "json.cache! { json.a @run }; json.cache!({of: 1}) { json.b @run }" => '{"a":1,"b":1}',
    "json.cache_if!(true, 'k') { json.a @run }; json.cache_if!(false, 'k') { json.b @run }" => '{"a":1,"b":2}',
    "json.array! @rows, partial: 'rows/row', as: :row, cached: true" => '[{"id":1,"run":1}]',
    "json.partial! 'rows/row', collection: @rows, as: :row, cached: ->(row) { [row, @run] }" => '[{"id":1,"run":2}]',
    "json.partial! @rows[0]" => '{"id":1,"run":2}',
    "json.key_format! :dasherize; json.a { json.deep_format_keys!; json.b([{c_d: 1}]); " \
    "json.merge!({e_f: {g_h: 1}}) }; json.i({j_k: 1})" => '{"a":{"b":[{"c-d":1}],"e-f":{"g-h":1}},"i":{"j_k":1}}'
  }.each do |source, json|
    it(source) { expect(twice(source, [row.new(1)])).to eq(json) }
  end

  it "formats keys deeply by a setting, which cache entries do not cross" do
    deploy("pages/show" => "json.a(cache: 'k') { json.b({c_d: 1}) }")
    pages = [false, true].map do |deep_format_keys|
      with_config(key_format: :camelize_lower, deep_format_keys:) do
        visit
      end
    end
    expect(pages).to eq(['{"a":{"b":{"c_d":1}}}', '{"a":{"b":{"cD":1}}}'])
  end

  it "refuses a circular value when formatting deeply" do
    circle = [].tap { _1 << _1 }
    expect { encode { |json| json.deep_format_keys! || json.a(circle) } }.to raise_error(Props::NestingError)
  end
end
