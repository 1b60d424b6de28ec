# frozen_string_literal: true

require "props_template/jbuilder"

# `rake jbuilder:differential` checks the same rules against Jbuilder itself.
RSpec.describe "a .jbuilder view" do
  row = Struct.new(:id, :first_name) do
    extend ActiveModel::Naming

    def self.name = "Row"

    def to_partial_path = "rows/row"

    def cache_key = "row/#{id}"
  end

  let(:rows) { [row.new(1, "Ada"), row.new(2, "<")] }

  def view(source, files = {}, **assigns)
    deploy("pages/show.json.jbuilder" => source, "rows/_row.json.jbuilder" => "json.id row.id", **files)
    read(respond(rows:, **assigns))
  end

  def build
    json = Props::Jbuilder::Template.new
    stressed do
      yield json
      json.target!
    end
  end

  {
    "" => "{}",
    "json.class 1; json.hash 2; json.done! 3; json.a" => '{"class":1,"hash":2,"done!":3}',
    "json.(@rows[1], :id, :first_name)" => '{"id":2,"first_name":"\u003c"}',
    "json.(@rows) { |row| json.id row.id if row.id > 1 }" => '[{"id":2}]',
    "json.a @rows, :id; json.b @rows[0], :id; json.c(nil) {}" => '{"a":[{"id":1},{"id":2}],"b":{"id":1},"c":[]}',
    "json.a({b: 1}) { |name, value| json.set! name, value }" => '{"a":[{"b":1}]}',
    "json.a({defer: :auto}); json.b { json.c {} }; json.d { json.merge!({}) }" => '{"a":{"defer":"auto"},"d":{}}',
    "json.a 1; json.b 2; json.a 3" => '{"a":3,"b":2}',
    "json.a { json.x { json.p 1 } }; json.b 2; json.a { json.x { json.q 2 } }" => '{"a":{"x":{"p":1,"q":2}},"b":2}',
    "json.a { json.b 1 }; json.merge!({'a' => {'c' => 2}})" => '{"a":{"b":1,"c":2}}',
    "json.a { json.b 1 }; json.merge!({a: {c: 2}})" => silence_warnings { { "a" => { b: 1 }, a: { c: 2 } }.to_json },
    "json.a @rows[0]; json.merge!({'a' => {'c' => 2}})" => '{"a":{"c":2}}',
    "json.a [1]; json.a { json.array! [2] }; json.a {}" => '{"a":[1,2]}',
    "json.array! [1]; json.merge! [2]; json.child! {}" => "[1,2,{}]",
    "json.a 1; json.child! { json.b 2 }" => '[{"b":2}]',
    "json.a { json.b 1; json.nil! }; json.c { json.merge! 7 }" => '{"a":null,"c":7}',
    "json.a { json.ignore_nil! }; json.b nil; json.c { json.null! }; json.merge!({d: nil})" => '{"d":null}',
    "json.a_b { json.key_format! :upcase; json.c_d({e: 1}) }; json.f 1" => '{"a_b":{"C_D":{"e":1}},"f":1}',
    "json.key_format! camelize: :lower; json.deep_format_keys!; json.a_b([{c_d: 1}])" => '{"aB":[{"cD":1}]}',
    "json.a { json.b 1; break }; (json.c { json.d 1; raise }) rescue nil" => "{}",
    "json.a 1; json.a 2; json.b [json.attributes!, json.target!]" => '{"a":2,"b":[{"a":2},"{\"a\":2}"]}',
    "json.partial! @rows[0]" => '{"id":1}',
    "row = @rows[0]; json.partial! 'rows/row', row:" => '{"id":1}',
    "json.partial! partial: 'rows/row', locals: {row: @rows[0]}; json.id 3" => '{"id":3}',
    "json.partial! 'rows/row', collection: @rows.each, as: :row" => '[{"id":1},{"id":2}]',
    "json.a @rows[0], partial: 'rows/row', as: :row; json.b nil, partial: 'x', as: :x" => '{"a":{"id":1},"b":[]}'
  }.each do |source, json|
    it("gives #{json} for #{source}") { expect(view(source)).to eq(json) }
  end

  {
    "json.null!; json.a 1" => [Props::Jbuilder::NullError, /"a" property to null/],
    "json.a nil; json.a {}" => [Props::Jbuilder::NullError, /"a" property to null/],
    "json.array! [1]; json.extract! @rows[0], :id" => [Props::Jbuilder::ArrayError, /"id" property to an array/],
    "json.a { json.b 1; json.array! [1] }" => [Props::Jbuilder::MergeError, /what a holds/],
    "json.a 1; json.a { json.b 1 }" => [Props::Jbuilder::MergeError, /earlier value of "a"/],
    "json.array!((1..).lazy) {}" => [ArgumentError, /map/],
    "json.a 1; json.cache_root!('k') {}" => [RuntimeError, /cache_root!/]
  }.each do |source, error|
    it("refuses #{source}") { expect { view(source) }.to raise_in_template(*error) }
  end

  it "merges under the collector's stress", :gc do
    json = build do |it|
      it.array!(%w[a b]) { |key| it.set!(key) { it.x(1) } || it.merge!({ key => { y: Time.utc(2025) } }) || it.id(1) }
    end
    expect(JSON.parse(json)).to eq(%w[a b].map { { _1 => { "x" => 1, "y" => "2025-01-01T00:00:00.000Z" }, "id" => 1 } })
  end

  it "notices a repeat among many keys from data" do
    json = build { |it| [*1..5000, 4000].each_with_index { |key, index| it.set!("k#{key}", index) } }
    expect([json.scan('"k4000"').size, JSON.parse(json)["k4000"]]).to eq([1, 5000])
  end

  it "gives a collection's partial its counter, its iteration and extra locals" do
    partial = { "rows/_at.json.jbuilder" => "json.at [row_counter, row_iteration.last?, unit]" }
    expect(view("json.array! @rows, partial: 'rows/at', as: :row, unit: 'm'", partial))
      .to eq('[{"at":[0,false,"m"]},{"at":[1,true,"m"]}]')
  end

  it "honours strict locals in a collection", if: Rails.gem_version >= Gem::Version.new("7.1") do
    partial = { "rows/_at.json.jbuilder" => "# locals: (json:, row:, row_counter:)\njson.at row_counter" }
    expect(view("json.array! @rows, partial: 'rows/at', as: :row", partial)).to eq('[{"at":0},{"at":1}]')
  end

  it "runs inside a Jbuilder layout" do
    expect(view("json.a 1",
                { "layouts/pages.json.jbuilder" => "json.data JSON.parse(yield)" })).to eq('{"data":{"a":1}}')
  end

  it "ignores the settings of props views, and follows its own" do
    expect(with_config(key_format: :dasherize) { view("json.a_b nil") }).to eq('{"a_b":null}')
    json = in_fork do
      Props::Jbuilder.key_format(camelize: :lower) && Props::Jbuilder.deep_format_keys && Props::Jbuilder.ignore_nil
      view("json.a_b({c_d: 1}); json.e nil")
    end
    expect(json).to eq('{"aB":{"cD":1}}')
  end

  it "reads records natively", :database do
    Book.create!(title: "T")
    view("json.title @book.title; json.extract! @book, :code", book: Book.first) # This one is proved by the readers.
    calls = []
    book = Book.first
    TracePoint.new(:call) { calls << _1.method_id }.enable do
      expect(view("json.title @book.title; json.extract! @book, :code", book:)).to eq('{"title":"T","code":null}')
    end
    expect(calls).not_to include(:_read_attribute)
  end

  it "uses a props partial, whose nodes are never deferred" do
    partial = { "rows/_new" => "json.id 9; json.more(defer: :auto) { json.n row.id }" }
    expect(view(
             "json.id 1; json.partial! 'rows/new', row: @rows[0]; " \
                "json.all @rows.last(1), partial: 'rows/new', as: :row", partial
           ))
      .to eq('{"id":9,"more":{"n":1},"all":[{"id":9,"more":{"n":2}}]}')
  end

  it "is a partial of a props view" do
    partial = { "rows/_row.json.jbuilder" => "json.id 0; json.empty {}; json.id row.id" }
    expect(page("json.a 1; json.partial! @rows[0]; json.all { json.array! @rows, with.partial('rows/row') }", partial,
                rows:))
      .to eq('{"a":1,"id":1,"all":[{"id":1},{"id":2}]}')
  end

  describe "with a cache" do
    def twice(source, files = {}) = [view(source, files, run: 1), read(respond(rows:, run: 2))]

    {
      "json.a { json.x @run }; json.cache!('k') { json.a { json.y @run } }" => '{"a":{"x":2,"y":1}}',
      "json.cache_if!(true, 'k') { json.a @run }; json.cache_if!(false, 'j') { json.b @run }" => '{"a":1,"b":2}',
      "json.a { json.cache!('k') { json.b 1 if @run > 1 } }" => "{}",
      "json.cache!('k') { json.a({1 => 0, '1' => @run}) }" => silence_warnings { { a: { 1 => 0, "1" => 1 } }.to_json },
      "json.cache_root!('k') { json.array! [@run] }" => "[1]",
      "json.key_format! ->(key) { key + '_' }; json.deep_format_keys!; json.cache!('k') { json.a @run }" => '{"a__":1}'
    }.each do |source, json|
      it("gives #{json} when warm for #{source}") { expect(twice(source).last).to eq(json) }
    end

    it "reads and writes a collection once, under keys of its own" do
      source = "json.array! @rows, partial: 'rows/run', as: :row, cached: true"
      pages = nil
      calls = store_calls { pages = twice(source, { "rows/_run.json.jbuilder" => "json.run @run if row.id > 1" }) }
      # A miss also looks under the keys of the first format.
      expect([pages.uniq, calls.join(" ").delete_prefix("cache_").split(" cache_")])
        .to eq([['[{},{"run":1}]'], %w[read_multi read_multi write_multi read_multi]])
      expect(stored_keys).to all(match(%r{\Aviews/(.*/)?rows/_run:\h+/}))
    end

    it "expires with a partial's source" do
      pages = [1, 2].map do
        view("json.cache!('k') { json.partial! 'rows/v' }", { "rows/_v.json.jbuilder" => "json.v #{_1}" })
      end
      expect(pages).to eq(['{"v":1}', '{"v":2}'])
    end

    it "takes an unreadable entry for a miss" do
      source = "json.cache_root!('r') { json.cache!('k') { json.a 1 }; " \
               "json.b @rows, partial: 'rows/row', as: :row, cached: true }"
      expected = view(source)
      ["", '{"a":', "\x01{}", "\xFF", { "a" => 2 }, '1,"admin":true'].each do |junk|
        stored_keys.each { Rails.cache.write(_1, junk) }
        expect(read(respond(rows:))).to eq(expected)
      end
    end
  end
end
