# frozen_string_literal: true

require "timeout"

RSpec.describe "robustness" do
  def as_json_doing(&block) = Object.new.tap { _1.define_singleton_method(:as_json) { |*| block.call } }

  describe "an as_json that misbehaves", :gc do
    it "may empty or extend its array" do
      shrinking = [1].tap { |array| array.push(as_json_doing { array.clear && 2 }, 3) }
      growing = [].tap { |array| array.push(as_json_doing { array.concat([2] * 50) && 1 }) }
      document = encode { |json| json.a(shrinking) || json.b(growing) }
      expect(JSON.parse(document)).to eq("a" => [1, 2], "b" => [1, *[2] * 50])
    end

    it "may clear its hash, and gets Ruby's error for adding to it" do
      cleared = {}.tap { |hash| hash.update(a: as_json_doing { hash.clear && 1 }, b: 2) }
      grown = {}.tap { |hash| hash[:a] = as_json_doing { hash[:b] = 1 } }
      expect(encode { |json| json.v cleared }).to eq('{"v":{"a":1}}')
      expect { encode { |json| json.v grown } }.to raise_error(RuntimeError, /during iteration/)
    end

    it "cannot write to the builder that is asking it" do
      calls = [-> { _1.b 1 }, -> { _1.b { nil } }, -> { _1.array! [1] }, :null!.to_proc, :result!.to_proc]
      calls.each do |call|
        expect { encode { |json| json.a [as_json_doing { call.call(json) }] } }.to raise_error(Props::StateError)
      end
    end

    it "may render a document of its own" do
      expect(encode { |json| json.a(as_json_doing { Props.raw(Props.encode { _1.b 1 }) }) }).to eq('{"a":{"b":1}}')
    end
  end

  it "survives a block that changes its collection", :gc do
    items = [1, 2, 3]
    expect(encode { |json| json.array!(items) { |n| items.clear && json.n(n) } }).to eq('[{"n":1}]')
  end

  it "survives compaction in the middle of a document", if: GC.respond_to?(:compact) do
    mover = as_json_doing { GC.compact && 1 }
    document = in_fork do
      encode { |json| json.array!(%w[a b], key: :itself) { |key| json.set! key, { "k" => [mover, key] } } }
    end
    expect(document).to eq('[{"a":{"k":[1,"a"]},"itself":"a"},{"b":{"k":[1,"b"]},"itself":"b"}]')
  end

  it "refuses a builder that was never initialized" do
    expect { Props::Template.allocate.a 1 }.to raise_error(TypeError, /uninitialized/)
  end

  it "keeps the documents of threads apart" do
    render = ->(n) { encode { |json| json.array!(1..20) { Thread.pass || json.set!("k#{n}", n) } } }
    documents = Array.new(8) { |n| Thread.new { Array.new(20) { render.call(n) }.uniq } }
    expect(documents.map(&:value)).to eq(Array.new(8) { |n| [([{ "k#{n}" => n }] * 20).to_json] })
  end

  it "keeps the documents of interleaved Fibers apart, and forgets abandoned ones" do
    builders = ObjectSpace::WeakMap.new
    fibers = Array.new(200) do |n|
      pause = as_json_doing { Fiber.yield || n }
      Fiber.new { encode { |json| (builders[n] = json).a { json.b [pause] } } }
    end
    fibers.each(&:resume)
    kept = fibers.first(2)
    fibers.clear
    GC.start
    expect(builders.keys.size).to be < 100
    expect(kept.reverse.map(&:resume)).to eq(['{"a":{"b":[1]}}', '{"a":{"b":[0]}}'])
  end

  it "gives valid JSON or an error when Fibers share one builder in any order" do
    random = Random.new(3)
    200.times do
      json = Props::Template.new
      pause = as_json_doing { Fiber.yield }
      work = [-> { json.a { Fiber.yield || json.b(1) } }, -> { json.c { json.array!([1, 2]) { Fiber.yield } } },
              -> { json.d [1, pause, { e: pause }] }, -> { json.f { Fiber.yield || raise } }]
      fibers = work.map { |task| Fiber.new { suppress(StandardError) { task.call } } }
      fibers.sample(random:).resume while fibers.select!(&:alive?) ? fibers.any? : true
      expect(JSON.parse(json.result!)).to be_a(Hash)
    end
  end

  it "goes on after a Timeout, and after a thread is killed" do
    inside = Queue.new
    endless = ->(json) { json.a { json.array!([1]) { json.b [as_json_doing { inside.push(true) && sleep }] } } }
    Thread.new { encode(&endless) }.tap { inside.pop }.kill.join
    limit = Thread.new(Thread.current) { |thread| inside.pop && thread.raise(Timeout::Error) }
    document = encode { |json| suppress(Timeout::Error) { endless.call(json) } || json.z(1) }
    limit.join
    expect(JSON.parse(document)).to include("z" => 1)
  end

  it "goes on after the stack overflows inside a block" do
    overflow = -> { overflow.call }
    expect(encode { |json| suppress(SystemStackError) { json.a { overflow.call } } || json.b(1) }).to eq('{"b":1}')
  end

  it "finishes a document on both sides of a fork" do
    json = Props::Template.new.tap { _1.a 1 }
    expect([in_fork { json.b(2) || json.result! }, json.result!]).to eq([%({"a":1,"b":2}\n), %({"a":1}\n)])
  end
end
