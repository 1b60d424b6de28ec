# frozen_string_literal: true

RSpec.describe "the DSL", :gc do
  let(:user) { Struct.new(:id, :first_name).new(1, "Ada") }

  it "writes keys in the order they are set, and nests blocks" do
    expect(encode { |json| json.b(1) || json.a { json.set!("c d", nil) || json.set!(7) { json.e true } } })
      .to eq('{"b":1,"a":{"c d":null,"7":{"e":true}}}')
  end

  it "writes {} for a document, a block or a key with no content" do
    expect([encode { nil }, encode { |json| json.a { nil } }, encode(&:a)]).to eq(%w[{} {"a":{}} {"a":{}}])
  end

  it "takes a Hash with no block as a value" do
    expect(encode { |json| json.a(defer: :auto) }).to eq('{"a":{"defer":"auto"}}')
  end

  it "returns nil from each call that writes" do
    results = nil
    encode { |json| results = [json.a(1), json.b { 2 }, json.extract!(user, :id), json.c { json.array!([1]) { 3 } }] }
    expect(results).to all(be_nil)
  end

  describe "array!" do
    it "yields each element of any Enumerable with its index" do
      collections = [%w[a b], "a".."b", Set["a", "b"], %w[a b].each, %w[a b].lazy, SimpleDelegator.new(%w[a b])]
      documents = collections.map do |items|
        encode do |json|
          json.array!(items) do |item, index|
            json.set! item, index
          end
        end
      end
      expect(documents).to all(eq('[{"a":0},{"b":1}]'))
    end

    it "yields a Hash's pairs" do
      expect(encode { |json| json.array!({ a: 1 }) { |(key, value), _| json.set! key, value } }).to eq('[{"a":1}]')
    end

    it "nests, and may be empty" do
      expect(encode { |json| json.array!([[], [1]]) { |row| json.array!(row) { json.n 1 } } }).to eq('[[],[{"n":1}]]')
    end

    it "takes children, after elements too" do
      expect(encode { |json| json.array! { json.child! { json.n 1 } || json.child! { nil } } }).to eq('[{"n":1},{}]')
      expect(encode { |json| json.array!([1]) { nil } || json.child! { json.n 2 } }).to eq('[{},{"n":2}]')
    end

    it "appends each element's id_key once" do
      rows = [user, { id: "x" }, { "id" => 0 }, { id: nil }, { id: [1, 2] }]
      expect(encode { |json| json.array!(rows, key: :id) { |row| json.id 1 if row == user } })
        .to eq('[{"id":1},{"id":"x"},{"id":0},{},{"id":[1,2]}]')
    end
  end

  describe "extract!" do
    it "reads objects and hashes, and renames" do
      expect(encode { |json| json.extract!(user, :id, %i[first_name name]) || json.extract!({ "k" => [1] }, "k") })
        .to eq('{"id":1,"name":"Ada","k":[1]}')
    end

    it "calls an overridden reader" do
      user.define_singleton_method(:id) { 99 }
      expect(encode { |json| json.extract! user, :id }).to eq('{"id":99}')
    end

    it "refuses a missing entry and a private method" do
      expect { encode { |json| json.extract!({}, :id) } }.to raise_error(KeyError)
      expect { encode { |json| json.extract!(user, :rand) } }.to raise_error(NoMethodError, /private/)
    end
  end

  describe "a call out of place" do
    {
      "a key in an array" => [->(json) { json.array! { json.a 1 } }, Props::InvalidScopeForObjError, /holds an array/],
      "an array after a key" => [->(json) { json.a(1) || json.array!([]) }, Props::InvalidScopeForArrayError, /only/],
      "a child in an object" => [->(json) { json.child! { nil } }, Props::InvalidScopeForChildError, /can only/],
      "a child with no block" => [->(json) { json.array! { json.child! } }, ArgumentError, /requires a block/],
      "set! with no key" => [:set!.to_proc, ArgumentError, /requires a key/],
      "array! of a number" => [->(json) { json.array!(1) { nil } }, ArgumentError, /not Integer/],
      "a block with a value" => [->(json) { json.a(1) { nil } }, ArgumentError, /not Integer/],
      "result! in a block" => [->(json) { json.a { json.result! } }, Props::StateError, /open block/]
    }.each do |name, (template, type, message)|
      it("refuses #{name}") { expect { encode(&template) }.to raise_error(type, message) }
    end
  end

  describe Props::Base do
    it "ends a document with a newline, and starts afresh" do
      json = described_class.new
      json.set!(:a, "é")
      expect([json.result!, json.result!]).to eq([%({"a":"é"}\n), "{}\n"])
    end

    it "ignores options, and has no method for a key" do
      json = described_class.new
      json.set!(:a, defer: :auto) { json.set!(:b, 1) }
      expect(json.result!).to eq(%({"a":{"b":1}}\n))
      expect { json.a 1 }.to raise_error(NoMethodError)
    end
  end
end
