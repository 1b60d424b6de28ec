# frozen_string_literal: true

RSpec.describe "Jbuilder's conveniences" do
  let(:ada) { Struct.new(:id, :full_name).new(1, nil) }
  let(:partials) { { "_user" => "json.v local_assigns.transform_values { _1.try(:id) || _1 }" } }

  {
    "json.merge!({a: 1}); json.b 2; json.merge!({'<' => nil})" => '{"a":1,"b":2,"\u003c":null}',
    "json.merge! [1]; json.merge! [[2]]; json.child! {}" => "[1,[2],{}]",
    "json.null!" => "null",
    "json.array!([1, 2]) { |n| json.null! if n == 1 }" => "[null,{}]",
    "json.ignore_nil!; json.a nil; json.b { json.null! }; json.c [nil]; json.extract! @ada, :full_name" =>
      '{"c":[null]}',
    "json.ignore_nil!; json.a { json.ignore_nil! false; json.b nil }; json.c nil" => '{"a":{"b":null}}',
    "json.a { json.key_format! :upcase; json.b { json.c 1 } }; json.d { json.c 1 }" =>
      '{"a":{"B":{"C":1}},"d":{"c":1}}',
    "json.key_format! :dasherize, ->(key) { key * 2 }; json.a_b { json.key_format!; json.a_b 1 }" =>
      '{"a-ba-b":{"a_b":1}}',
    "json.array!([:camelize, :upcase]) { |name| json.key_format! name; json.a_b 1 }" => '[{"AB":1},{"A_B":1}]',
    "json.array! [1, 'a', nil, {b: Date.new(2024)}]" => '[1,"a",null,{"b":"2024-01-01"}]',
    "json.a { json.array! nil }; json.b(nil) { |item| raise }; json.c nil, :id" => '{"a":[],"b":[],"c":null}',
    "json.array! [@ada], :id, [:id, :key]" => '[{"id":1,"key":1}]',
    "json.users([@ada], key: :id) { |_, index| json.index index }" => '{"users":[{"index":0,"id":1}]}',
    "json.users Set[@ada], :id" => '{"users":[{"id":1}]}',
    "json.user @ada, :id; json.map({x: 1, y: 2}, :y)" => '{"user":{"id":1},"map":{"y":2}}',
    "json.users [@ada], partial: 'user', as: :u" => '{"users":[{"v":{"u":1}}]}',
    "json.lead @ada, partial: 'user', as: :u" => '{"lead":{"v":{"u":1}}}',
    "json.partial! 'user', u: @ada" => '{"v":{"u":1}}',
    "json.partial! 'user', locals: {u: 2}" => '{"v":{"u":2}}',
    "json.partial! 'user', collection: [@ada], as: :u" => '[{"v":{"u":1}}]'
  }.each do |source, json|
    it(source) { expect(page(source, partials, ada:)).to eq(json) }
  end

  {
    "json.a 1; json.null!" => [Props::InvalidScopeForObjError, /null! must be the only/],
    "json.null!; json.a 1" => [Props::InvalidScopeForObjError, /null! must be the only/],
    "json.a 1; json.merge! [1]" => [Props::InvalidScopeForArrayError, /only content/],
    "json.merge! 1" => [ArgumentError, /Hash or an Array/],
    "json.key_format! :nonsense" => [ArgumentError, /not :nonsense/],
    "json.array!([@ada], :id) {}" => [ArgumentError, /either attributes or a block/]
  }.each do |source, error|
    it("refuses #{source}") { expect { page(source, ada:) }.to raise_in_template(*error) }
  end

  describe "Props.raw", :gc do
    it "keeps its spelling, is safe in a script, and may stand inside a value" do
      raw = Props.raw(%( {"n":1.10,"t":"</script>\u2028"}\n))
      expect(encode { |json| json.a [raw] }).to eq('{"a":[{"n":1.10,"t":"\u003c/script\u003e\u2028"}]}')
    end

    it "works inside an object whose as_json converts it" do
      expect(encode { |json| json.a Struct.new(:b).new(Props.raw("[1]")) }).to eq('{"a":{"b":[1]}}')
    end

    it "refuses anything but one JSON value", :wrong_types do
      ["", "1 2", '1,"a":2', "{", "NaN", "/* */1", "\"\n\"", "\"\xFF\"", nil, 1].each do |text|
        expect { Props.raw(text) }.to raise_error(ArgumentError, /JSON/)
      end
    end

    it "is what a JSON::Fragment becomes" do
      stub_const("JSON::Fragment", Struct.new(:json)) unless defined?(JSON::Fragment)
      expect(encode { |json| json.a JSON::Fragment.new('[1.0e1,"<"]') }).to eq('{"a":[1.0e1,"\u003c"]}')
    end
  end

  describe "Props.encode" do
    { partial: "x", cache: "k", defer: :auto }.each do |option, value|
      it "says that #{option} needs a view" do
        expect { encode { |json| json.a(option => value) { nil } } }
          .to raise_error(Props::MissingViewError, /#{option} needs a Rails view/)
      end
    end
  end
end
