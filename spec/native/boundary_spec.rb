# frozen_string_literal: true

require "objspace"
require "timeout"
require "props_template/jbuilder"

RSpec.describe "the boundary between Ruby and Rust" do
  def as_json_doing(&block) = Object.new.tap { _1.define_singleton_method(:as_json) { |*| block.call } }

  def nest(json, depth, &) = depth.zero? ? yield : json.a { nest(json, depth - 1, &) }

  it "calls up only through the host's declared methods" do
    declared = File.read("#{Processes::PROJECT}/sig/props_template/document/host.rbs").scan(/^    def ([\w?]+)/).flatten
    called = File.read("#{Processes::PROJECT}/ext/props_template_rs/src/host.rs").scan(/ask!\(self, "(.+?)"/).flatten
    documents = [Props::Document, Props::Jbuilder::Document]
    expect(called).to match_array(declared)
    expect(declared.map(&:to_sym) - documents.flat_map(&:private_instance_methods)).to eq([:records_of])
    expect(documents).to all(be_method_defined(:records_of)) # A props collection calls it too.
  end

  describe "an application's own error", :gc do
    [EncodingError, Encoding::UndefinedConversionError, SystemStackError, Props::NestingError].each do |type|
      it "passes through untouched as a #{type}, from a value, a key or a block at any depth" do
        mine = type.new("mine")
        name = Object.new.tap { _1.define_singleton_method(:to_s) { raise mine } }
        calls = [-> { _1.v [as_json_doing { raise mine }] }, -> { _1.set! name, 1 }, -> { _1.v({ name => 1 }) },
                 -> { _1.v { raise mine } }]
        calls.product([0, 30]) do |call, depth|
          expect { encode { |json| nest(json, depth) { call.call(json) } } }.to raise_error(be(mine))
        end
      end
    end
  end

  it "leaves an application's own runaway recursion a SystemStackError, deep in a document too" do
    overflow = -> { overflow.call }
    expect { encode { |json| nest(json, 30) { overflow.call } } }.to raise_error(SystemStackError)
  end

  it "stops a deep value before the machine's stack ends, with no overflow behind the error" do
    script = <<~RUBY
      value = 500.times.inject(1) { |inner, _| {a: inner} }
      Fiber.new { Props.encode { _1.v value } rescue print $!.class, $!.cause }.resume
    RUBY
    small_stack = { "RUBY_FIBER_MACHINE_STACK_SIZE" => "131072", "RUBY_FIBER_VM_STACK_SIZE" => "1048576" }
    expect(run_ruby(script, env: small_stack)).to end_with("Props::NestingError")
  end

  describe "raw JSON", :gc do
    let(:raw) { Props.raw('{"é":1.10}') }

    it "survives copying, Marshal and a cache store" do
      Rails.cache.write("raw", [raw])
      copies = [raw.dup, raw.clone, { raw: }.deep_dup[:raw], Marshal.load(Marshal.dump(raw)), *Rails.cache.read("raw")]
      expect(copies.map { |copy| encode { _1.r copy } }).to all(eq('{"r":{"é":1.10}}'))
      expect(copies).to all(eq(raw))
    end

    it("stays JSON in JSON.generate") { expect(JSON.generate([raw])).to eq('[{"é":1.10}]') }
  end

  it "lets a copy of a builder write to the same document", :gc do
    expect(encode { |json| json.a(1) || json.dup.b(2) || json.clone.c(3) }).to eq('{"a":1,"b":2,"c":3}')
  end

  {
    Props::Native::Builder => -> { Props::Document.new(nil) },
    Props::Native::Jbuilder => -> { Props::Jbuilder::Document.new(nil, nil) }
  }.each do |type, make|
    it "keeps the document of a #{type} alive" do
      documents = ObjectSpace::WeakMap.new
      builders = Array.new(50) { |n| type.new(documents[n] = make.call) }
      GC.start
      expect(documents.keys.size).to eq(builders.size)
    end
  end

  it "still calls key methods directly after compaction has moved classes", if: GC.respond_to?(:compact) do
    calls = in_fork do
      builders = Array.new(20) { Class.new(Props::Template).new.tap { _1.moved 1 } }
      GC.verify_compaction_references(toward: :empty, (RUBY_VERSION < "3.2" ? :double_heap : :expand_heap) => true)
      [].tap { |seen| TracePoint.new(:c_call) { seen << _1.method_id }.enable { builders.each { _1.moved 2 } } }
    end
    expect(calls.tally.slice(:moved, :method_missing)).to eq(moved: 20)
  end

  # Ruby 3.1 corrupts a WeakMap if it compacts while 30 keys share one value.
  describe "compaction", if: GC.respond_to?(:compact) do
    def with_compaction = in_fork { Array.new(34) { yield && GC.compact }.size }

    it "is safe after any number of layouts" do
      layouts = []
      files = { "layouts/pages" => "@layouts << @current_template; json.data { yield }" }
      expect(with_compaction { page("json.a 1", files, layouts:) }).to eq(34)
    end
  end

  it "refuses to initialize a builder twice" do
    expect { Props::Template.new.__send__(:initialize) }.to raise_error(TypeError, /already initialized/)
  end

  it "shows every use of a key to a method_missing of a subclass or a singleton", :gc do
    seen = []
    watcher = Module.new do
      define_method(:method_missing) do |name, *rest, **keywords, &block|
        seen << [name, keywords]
        super(name, *rest, **keywords, &block)
      end
    end
    encode { _1.watched 0 }
    documents = [Class.new(Props::Template).include(watcher).new, Props::Template.new.extend(watcher)].map do |json|
      json.array!([1, 2]) { |n| json.watched { json.watched(n:) } }
      json.result!.chomp
    end
    expect(documents).to all(eq('[{"watched":{"watched":{"n":1}}},{"watched":{"watched":{"n":2}}}]'))
    expect(seen).to eq([{}, { n: 1 }, {}, { n: 2 }].map { [:watched, _1] } * 2)
  end

  it "writes each key of an identity Hash once", :gc do
    hash = {}.compare_by_identity.tap { |it| [1, 2].each { |n| it[+"a"] = n } }
    expect(encode { |json| json.v(hash) || json.w({ "é" => 1, "é".encode("UTF-16LE") => 2 }) })
      .to eq('{"v":{"a":2},"w":{"é":2}}')
  end

  it "writes a HashWithIndifferentAccess as deep as a Hash" do
    value = 500.times.inject(1) { |inner, _| ActiveSupport::HashWithIndifferentAccess.new.tap { _1[:a] = inner } }
    expect(encode { _1.v value }).to eq(%({"v":#{'{"a":' * 500}1#{"}" * 501}))
  end

  describe "a timeout" do
    # Far more than could be written in the time, in a few kilobytes of objects.
    let(:huge) { 4.times.inject(1) { |inner, _| Array.new(120, inner) } }

    it "interrupts a huge value" do
      last = as_json_doing { raise "The whole value was written." }
      expect { once_inside(:set!, ->(thread) { thread.raise(IOError) }) { encode { _1.set! :v, [huge, last] } } }
        .to raise_error(IOError)
    end

    # The other thread empties the list. A loop that never lets it in reaches the end.
    { Props::Document => ["{}\n{}", :array, :splice_elements],
      Props::Jbuilder::Document => ["{}", :joined_array, :merge_items] }.each do |type, (entry, opening, run)|
      it "or another thread gets a turn during #{run}" do
        document = type.new(nil, nil)
        entries = Array.new(10_000_000, entry)
        reached = nil
        document.send(opening) { reached = once_inside(run, proc { entries.clear }) { document.send(run, entries, 0) } }
        expect(reached).to be < 10_000_000
      end
    end

    it "or another thread gets a turn during store_keys" do
      keys = Array.new(5_000_000, 1)
      before = GC.stat(:total_allocated_objects)
      made = keys.size
      watch = proc { made = GC.stat(:total_allocated_objects) - before }
      once_inside(:store_keys, watch) { Props::Document.new(nil).store_keys("k", keys) { nil } }
      expect(made).to be < keys.size
    end

    it "takes back the block that it interrupts, when it arrives as an exception" do
      document = encode do |json|
        suppress(Timeout::Error) { json.b { json.c(1) || interrupt(Timeout::Error) } }
      end
      expect(document).to eq("{}")
    end
  end

  describe "running out of memory", if: File.exist?("/proc/self/statm") do
    {
      "many large values" => "json.array!(1..1000) { json.text text }",
      "many small values" => "json.array!(1..) { json.text 'x' * 1000 }",
      "one value" => "json.v [text] * 1000",
      "a text that escaping multiplies" => "json.v '<' * (60 << 20)",
      "a key" => "json.set! '<' * (60 << 20), 1",
      "raw JSON" => %q(json.v Props.raw('"' + '<' * (60 << 20) + '"')),
      "an id" => "json.array!(['<' * (60 << 20)], key: :itself) {}",
      "a cache key" => "Props::Document.new(nil).store_keys('k', ['k' * (120 << 20)]) { |key| key * 2 }",
      "fragments" => "it = json.__send__(:document!); name = 'f' * 20_000; loop { it.mark_fragment(name, name) }"
    }.each do |cause, call|
      it "raises NoMemoryError for #{cause}, and the process goes on" do
        expect(run_ruby(<<~RUBY)).to end_with(%({"alive":true}\n))
          text = "x" * (8 << 20)
          Process.setrlimit(:CPU, 10)
          Process.setrlimit(:AS, File.read("/proc/self/statm").to_i * 4096 + (200 << 20))
          begin
            Props.encode { |json| json.a { #{call} } }
          rescue NoMemoryError
            GC.start
            print Props.encode { |json| json.alive true }
          end
        RUBY
      end
    end
  end

  it "keeps no long key, in Rust or in Ruby", if: File.exist?("/proc/self/statm") do
    expect(Integer(run_ruby(<<~RUBY)[/-?\d+\z/])).to be < 130
      resident = -> { GC.start || File.read("/proc/self/statm").split[1].to_i / 256 }
      write = ->(format, key) { Props.encode { |json| json.key_format!(format) if format; json.set! key, 1 } }
      before = resident.call
      1000.times do |n|
        long = "\#{n}\#{"k" * 150_000}"
        [[nil, long], [:upcase, long], [{prepend: long}, "k"]].each { write.call(*_1) }
        GC.start if n % 50 == 0
      end
      print resident.call - before
    RUBY
  end

  describe "what a document remembers" do
    def size_after
      json = Props::Template.new(PagesController.new.view_context)
      document = json.__send__(:document!)
      suppress(IOError) { json.a { yield(json) || raise(IOError) } }
      ObjectSpace.memsize_of(document)
    end

    # The first document takes the buffer and the keys that earlier ones left.
    def growth(&) = size_after { nil } && size_after(&)

    def discarding(json) = suppress(IOError) { json.b { yield || raise(IOError) } }

    it "is bounded for keys from data" do
      expect(growth { |json| 50_000.times { |n| discarding(json) { json.set! "k#{n}", 1 } } && nil }).to be < 1_000_000
    end

    it "is bounded for options from data" do
      types = Array.new(3000) { |n| eval(":type#{n}") } # rubocop:disable Security/Eval, Style/EvalWithLocation
      bytes = growth do |json|
        types.each { |type| discarding(json) { json.c(cache: type) { nil } } }
        nil
      end
      expect(bytes).to be < 100_000
    end

    it "is bounded for classes" do
      objects = Array.new(12_000) { Class.new { def id = 1 }.new }
      expect(growth { |json| objects.each { |it| discarding(json) { json.extract! it, :id } } && nil }).to be < 500_000
    end

    it "includes no large buffer from an earlier document" do
      Props.encode { _1.a "x" * (20 << 20) }
      expect(size_after { nil }).to be < 9 << 20
    end
  end
end
