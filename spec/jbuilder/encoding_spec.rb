# frozen_string_literal: true

require "props_template/jbuilder"

# Jbuilder's bytes are those of `to_json` on the finished Hash, so each example compares with that.
RSpec.describe "the bytes of a .jbuilder view" do
  def view(source, **assigns)
    deploy("pages/show.json.jbuilder" => source)
    visit(**assigns)
  end

  def expect_rails_bytes(value)
    expected = { "a" => value, "b" => { "a" => value } }.to_json
    source = "json.a @value; json.b { json.cache!(@key) { json.a @value } }"
    key = SecureRandom.hex
    expect(Array.new(2) { view(source, value:, key:) }).to all(eq(expected))
  end

  def with_setting(name, value)
    before = ActiveSupport.public_send(name)
    ActiveSupport.public_send(:"#{name}=", value)
    yield
  ensure
    ActiveSupport.public_send(:"#{name}=", before)
  end

  (%i[escape_html_entities_in_json escape_js_separators_in_json].select { ActiveSupport.respond_to?(_1) })
    .product([true, false]).each do |setting, value|
    it "follow #{setting} = #{value}" do
      with_setting(setting, value) { expect_rails_bytes(["<b>&\u2028\u2029 \\u003c", { "<" => 1 }]) }
    end
  end

  {
    "a String of a subclass" => -> { Class.new(String) { def to_json(*) = to_str }.new("[1]") },
    "one String" => -> { (+"1234").tap { _1.define_singleton_method(:to_json) { |*| '"hidden"' } } },
    "a safe String" => -> { "1234".html_safe.tap { _1.define_singleton_method(:to_json) { |*| '"hidden"' } } },
    "a Hash of a subclass" => -> { Class.new(Hash) { def to_json(*) = '"hidden"' }[pin: 1234] },
    "an Array that is its own as_json" => lambda do
      list = Class.new(Array) { def as_json(*) = self }[1234]
      list.tap { _1.define_singleton_method(:to_json) { |*| '"hidden"' } }
    end
  }.each do |subject, make|
    it "follow the to_json of #{subject}, wherever Rails does" do
      value = make.call
      [value, [value], { pin: value }].each { expect_rails_bytes(_1) }
    end
  end

  it "spell Floats as the json gem does" do
    random = Random.new(1)
    short = Array.new(20_000) { random.rand(10**random.rand(1..15)) / (10.0**random.rand(0..12)) }
    expect_rails_bytes([0.00005, 1e15, 1e16, 1.5e-7, -0.0, Float::NAN, 0.1 + 0.2, *short])
    [0.00005, 1e15, 2.5].each { expect_rails_bytes(_1) }
  end

  it "spell a Hash key that is no text as Rails does" do
    expect_rails_bytes({ Time.utc(2025, 1, 2) => 1, Time.zone.local(2025, 1, 3) => 2, Date.new(2025) => 3, nil => 4,
                         5 => 6 })
  end

  it "treat a String key and a Symbol key of one name as Rails does" do
    expected = silence_warnings { { "a" => 1, a: 2 }.to_json }
    expect(view("json.a 1; json.merge!(a: 2)")).to eq(expected)
  end

  it "call the as_json of a subclass of Hash, Array or String only where Rails does" do
    expect_rails_bytes([Hash, Array, String].map { |type| Class.new(type) { def as_json(*) = "own" }.new })
  end

  it "keep a JSON::Fragment as it is", if: defined?(JSON::Fragment) && Rails.gem_version >= Gem::Version.new("8.1") do
    expect_rails_bytes(JSON::Fragment.new(%({\n\t"n": 1.10, "t": "\\u003c\\u00e9"})))
  end

  describe "for a value that changes after it is set" do
    {
      "list = []; json.list list; json.z 0; list << 1" => '{"list":[1],"z":0}',
      "json.a { json.b @box }; @box[:c] = [2]" => '{"a":{"b":{"c":[2]}}}',
      "json.array!([1, 2]) { |n| json.box @box; @box[:n] = n }" => '[{"box":{"n":2}},{"box":{"n":2}}]',
      "row = Struct.new(:n).new(1); json.row row; row.n = 2" => '{"row":{"n":2}}',
      "list = SimpleDelegator.new([]); json.list list; list << 1" => '{"list":[1]}',
      "json.a @box; json.a { json.z 1 }; json.b @box" => '{"a":{"z":1},"b":{}}',
      "json.a @box; (json.b { json.c @box; raise }) rescue json.d @box; @box[:e] = 1" => '{"a":{"e":1},"d":{"e":1}}',
      "json.a @box; json.b json.target!.size; @box[:e] = 1" => '{"a":{"e":1},"b":8}'
    }.each do |source, json|
      it("show its last content in #{source}", :gc) { expect(view(source, box: {})).to eq(json) }
    end

    it "let a block's array replace an empty collection of any class, without encoding that" do
      photos = Class.new do
        def empty? = true

        def as_json(*) = raise
      end
      expect(view("json.photos @photos; json.photos { json.array! [1] }", photos: photos.new)).to eq('{"photos":[1]}')
    end

    it "name the key of a value that cannot be written" do
      expect { view("json.a { json.names [\"\\xFF\"] }") }.to raise_in_template(EncodingError, /at names.0/)
    end
  end

  describe "without the jbuilder gem" do
    it "raise for an encoder that gives other bytes" do
      encoder = Class.new(ActiveSupport.json_encoder) { def encode(value) = super.delete('"') }
      with_setting(:json_encoder, stub_const("Unquoting", encoder)) do
        expect { view("json.a 1") }.to raise_in_template(Props::Jbuilder::NeedsJbuilderError, /encoder is Unquoting/)
      end
    end

    it "raise for an as_json that is patched after the first view" do
      result = in_fork do
        view("json.a 1")
        NilClass.prepend(Module.new { def as_json(*) = "none" })
        Hash.prepend(Module.new { def to_json(*) = super.sub("null", "0") })
        outcome { visit }
      end
      expect(result).to match([Props::Jbuilder::NeedsJbuilderError, /changes how JSON is encoded/])
    end

    it "write natively again once such a patch is removed" do
      result = in_fork do
        Hash.prepend(patch = Module.new { def to_json(*) = super.sub("1", "2") })
        patched = outcome { view("json.a 1") }
        patch.remove_method(:to_json)
        [patched.first, visit]
      end
      expect(result).to eq([Props::Jbuilder::NeedsJbuilderError, '{"a":1}'])
    end

    it "raise for a patch of a class that only has Jbuilder's name" do
      stub_const("JbuilderTemplate", Class.new { def _cache_key(*) = 1 })
      expect { view("json.a 1") }
        .to raise_in_template(Props::Jbuilder::NeedsJbuilderError, /JbuilderTemplate#_cache_key/)
    end

    it "raise for a private method of Jbuilder's, whose name is still a key" do
      expect { view("json.__send__(:_set_value, :a, 1)") }.to raise_error(NotImplementedError, /_set_value/)
      expect(view("json._key 1")).to eq('{"_key":1}')
    end

    it "warn of a String that is changed later" do
      expect(warnings { view("text = +'a'; json.a text; text << 'b'") }).to match(/changes text after the builder/)
    end
  end
end
