# frozen_string_literal: true

require "bigdecimal"
require_relative "../support/value_generator"

RSpec.describe "values" do
  def value_json(value) = encode { |json| json.v value }.delete_prefix('{"v":').delete_suffix("}")

  def with_json_setting(name, value)
    before = ActiveSupport::JSON::Encoding.public_send(name)
    ActiveSupport::JSON::Encoding.public_send(:"#{name}=", value)
    yield
  ensure
    ActiveSupport::JSON::Encoding.public_send(:"#{name}=", before)
  end

  describe "of each kind", :gc do
    {
      "integers of any size" => [[0, -1, 2**62, -(2**70)], "[0,-1,4611686018427387904,-1180591620717411303424]"],
      "floats" => [[1.0, -0.0, 1e14, 1e16, 1.5e-7, 1e300, 0.0 / 0],
                   "[1.0,-0.0,100000000000000.0,1.0e+16,1.5e-07,1.0e+300,null]"],
      "other numbers" => [[BigDecimal("1.50"), 1r / 3, 2.hours], '["1.5","1/3",7200]'],
      "markup" => [["<!--&>".html_safe, :"\u2028"], '["\u003c!--\u0026\u003e","\u2028"]'],
      "control characters" => ["\e\n\x7F\\", "\"\\u001b\\n\x7F\\\\\""],
      "times" => [[Time.utc(2024, 2, 29, 1, 2, 3.9999r), Time.new(2024, 1, 1, 0, 0, 0, "+00:00")],
                  '["2024-02-29T01:02:03.999Z","2024-01-01T00:00:00.000+00:00"]'],
      "zoned times" => [%w[UTC London Kathmandu].map { Time.utc(2024).in_time_zone(_1) },
                        '["2024-01-01T00:00:00.000Z","2024-01-01T00:00:00.000+00:00","2024-01-01T05:45:00.000+05:45"]'],
      "dates" => [[Date.new(800, 1, 2), Date.new(12_000), DateTime.new(2024)],
                  '["0800-01-02","12000-01-01","2024-01-01T00:00:00.000+00:00"]'],
      "hashes with unlike keys" => [{ :a => 1, "b" => 2, "a" => 3, 4.5 => 5 }, '{"a":3,"b":2,"4.5":5}'],
      "subclasses" => [[Class.new(Array).new([1]), { a: 1 }.with_indifferent_access, Class.new(String).new("s")],
                       '[[1],{"a":1},"s"]'],
      "other encodings" => [%w[ISO-8859-1 UTF-32BE].map { "é".encode(_1) } << "é".b << { "é".encode("UTF-16LE") => 1 },
                            '["é","é","é",{"é":1}]']
    }.each do |name, (value, json)|
      it("writes #{name}") { expect(value_json(value)).to eq(json) }
    end

    it "asks as_json of an object, a subclass and a singleton" do
      mine = Module.new { def as_json(*) = { "on" => Date.new(2024) } }
      values = [Object.new, Class.new(Array).new, {}, +"text", Time.now].map { _1.extend(mine) }
      expect(values.map { value_json(_1) }).to all(eq('{"on":"2024-01-01"}'))
    end

    it "converts and escapes keys as it does values" do
      expect(encode { |json| json.set! "</é>".encode("ISO-8859-1"), 1 }).to eq('{"\u003c/é\u003e":1}')
    end
  end

  it "equals ActiveSupport's to_json for generated values" do
    generator = ValueGenerator.new(Random.new(1))
    3000.times do
      value = generator.value
      expect(JSON.parse(Props.encode { |json| json.v value })).to eq(JSON.parse({ v: value }.as_json.to_json))
    end
  end

  it "writes floats as Float#to_s does" do
    floats = Random.new(2).bytes(8 * 20_000).unpack("D*").select(&:finite?) + (-30..30).map { 10.0**_1 }
    expect(value_json(floats)).to eq("[#{floats.join(",")}]")
  end

  it "follows ActiveSupport's time settings" do
    times = [Time.utc(2024, 1, 2), Time.utc(2024, 1, 2).in_time_zone("Tokyo"), Date.new(2024)]
    [[:time_precision, 0], [:time_precision, 12], [:use_standard_json_time_format, false]].each do |setting|
      with_json_setting(*setting) { expect(value_json(times)).to eq(times.to_json) }
    end
  end

  it "writes a time that is too far off for the machine as ActiveSupport does" do
    times = [Time.at(2**70).utc, Date.new(2**70)]
    expect(value_json(times)).to eq(times.to_json)
  end

  it "escapes markup whatever ActiveSupport's setting" do
    with_json_setting(:escape_html_entities_in_json, false) { expect(value_json("<")).to eq('"\u003c"') }
  end

  it "follows a redefined as_json of a date or time" do
    json = in_fork do
      times = [Time.now, Time.now.in_time_zone("Tokyo"), Date.today]
      value_json(times)
      times.each { |time| time.class.prepend(Module.new { def as_json(*) = "mine" }) }
      value_json(times)
    end
    expect(json).to eq('["mine","mine","mine"]')
  end

  it "writes stock dates and times without calling as_json" do
    times = [Time.now, Date.today, Time.current]
    calls = []
    json = TracePoint.new(:call) { calls << _1.method_id }.enable { value_json(times) }
    expect([json, calls.grep(:as_json)]).to eq([times.to_json, []])
  end

  it "writes a record with its unsaved changes", :database do
    book = Book.create!(title: "old").tap { _1.title = "new" }
    expect(encode { |json| json.extract!(book, :title) || json.all(Book.select(:title)) })
      .to match(/\A{"title":"new","all":\[{("id":null,)?"title":"old"(,"id":null)?}\]}\z/)
  end

  describe "that cannot be written", :gc do
    it "names the path of invalid text, inside a value too" do
      expect { encode { |json| json.a { json.array!([1]) { json.b({ c: ["ok", "\xC3"] }) } } } }
        .to raise_error(EncodingError, '"\xC3" is not valid UTF-8, at a.0.b.c.1')
    end

    it "names the place of an invalid key, or of text that does not convert" do
      expect { encode { |json| json.a { json.set! "\xFF", 1 } } }.to raise_error(EncodingError, /at a\z/)
      unmapped = "\x81".dup.force_encoding("Windows-1252")
      expect { encode { |json| json.a unmapped } }.to raise_error(EncodingError, /at a\z/)
    end
  end

  describe "that nest" do
    def nested(depth) = depth.times.inject(1) { |inner, _| [inner] }

    it "are written 500 deep" do
      expect(value_json(nested(500))).to eq("#{"[" * 500}1#{"]" * 500}")
    end

    it "are refused past the limit" do
      expect { value_json(nested(600)) }.to raise_error(Props::NestingError, /over 512 deep, at v\.0\.0/)
    end

    it "are refused when circular, through any kind of container" do
      circles = [[].tap { _1 << _1 }, {}.tap { _1[:a] = _1 }, Struct.new(:a).new.tap { _1.a = _1 }]
      endless = Class.new { def as_json(*) = self.class.new }.new
      [*circles, endless].each { |value| expect { value_json(value) }.to raise_error(Props::NestingError, /at v/) }
    end

    it "are refused when blocks recur without end, on any size of stack" do
      dive = ->(json) { json.a { json.array!(1..1, key: :itself) { dive.call(json) } } }
      refusal = -> { expect { encode(&dive) }.to raise_error(Props::NestingError, /at a\.itself=1\.a/) }
      refusal.call
      Thread.new(&refusal).join
      Fiber.new { refusal.call }.resume
    end

    it "are refused when partials recur without end" do
      ["json.a with.partial('loop')", "json.partial! 'loop'"].each do |source|
        expect { page(source, { "_loop" => source }) }.to raise_in_template(Props::NestingError)
      end
    end
  end
end
