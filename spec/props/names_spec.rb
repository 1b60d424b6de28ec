# frozen_string_literal: true

RSpec.describe "the names of keys" do
  def keys_written(&) = JSON.parse(encode(&)).keys.map(&:to_sym)

  it "may be methods of Object, public or private" do
    names = %i[class hash display methods method with presence object_id then tap inspect freeze dup clone try extend
               to_s to_param raise format open system select test print]
    2.times { expect(keys_written { |json| names.each { json.public_send(_1, "x") } }).to eq(names) }
  end

  it "may be words that the builder could have used" do
    names = %i[options context builder document view stream fragments deferred path key format_key key_format cache]
    expect(keys_written { |json| names.each { json.public_send(_1, 1) } }).to eq(names)
  end

  it "may be a method of Object with a block" do
    expect(encode { |json| json.class { json.method :post } }).to eq('{"class":{"method":"post"}}')
  end

  it "take any text as a value, even one that looks like a method" do
    expect(encode { |json| json.method("set!") || json.try(:again!) }).to eq('{"method":"set!","try":"again!"}')
  end

  it "leave Ruby's own calls alone" do
    seen = nil
    document = encode do |json|
      seen = [json.class, json.tap(&:itself).equal?(json), json.then { 1 }, json.inspect, json.method(:set!).name]
      json.send(:a, 1)
    end
    expect([document, seen]).to eq(['{"a":1}', [Props::Template, true, 1, "#<Props::Template>", :set!]])
  end

  it "are not written by an implicit conversion, even once used as keys" do
    encode { |json| %i[to_ary to_a to_hash to_str to_proc coerce].each { json.public_send(_1, 1) } }
    document = encode do |json|
      [[json].flatten, Array(json), [*json], Hash.try_convert(json), String.try_convert(json), json.to_s]
    end
    expect(document).to eq("{}")
  end

  it "do not become a conversion to a block, or hide a private method of Object" do
    encode { |json| json.to_proc(1) || json.format(1) }
    seen = nil
    document = encode { |json| seen = [suppress(TypeError) { proc(&json) }, json.__send__(:format, "%d", 1)] }
    expect([document, seen]).to eq(["{}", [nil, "1"]])
  end

  it "do not make the builder respond to them" do
    encode { |json| json.each 1 }
    expect(%i[each set! class].map { Props::Template.new.respond_to?(_1) }).to eq([false, true, true])
  end

  it "take a bounded number of methods, and keep working past it" do
    count, last = in_fork do
      calls = Array.new(5000) { |n| "json.key#{n} #{n}" }.join("\n")
      document = Array.new(2) { page_json(calls) }.last
      [Props::Native::KeyMethods.instance_methods(false).size, document.all? { |key, n| key == :"key#{n}" }]
    end
    expect([count, last]).to match([be_between(4000, 4200), true])
  end

  it "take no method when they come from data" do
    json = Props::Template.new
    expect { 10_000.times { |n| json.send(:"from_data_#{n}", n) } }
      .not_to(change { Props::Native::KeyMethods.instance_methods(false).size })
    expect(JSON.parse(json.result!).size).to eq(10_000)
  end

  it "writes more String keys than it remembers, and the next document's too" do
    expected = (1..5000).to_h { |n| ["<#{n}>", n] }
    documents = Array.new(2) { Props.encode { |json| expected.each { |key, value| json.set!(key, value) } } }
    expect(documents.map { JSON.parse(_1) }).to all(eq(expected))
  end

  it "cost no allocation, and nor do core values" do
    values = [1, 2.5, "text", :symbol, nil, true, [1, "a"], { a: 1 }]
    allocations = [10, 10, 10, 10, 10, 1000].map do |count|
      rows = Array.new(count, values)
      before = GC.stat(:total_allocated_objects)
      Props.encode { |json| json.array!(rows) { |row| json.row { row.each { |value| json.value value } } } }
      GC.stat(:total_allocated_objects) - before
    end
    expect(allocations.last).to eq(allocations[-2])
  end
end
