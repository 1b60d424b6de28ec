# frozen_string_literal: true

require "stringio"

RSpec.describe "streaming" do
  let(:io) { StringIO.new }
  let(:rows) { ->(json) { json.rows { json.array!(1..20_000) { |n| json.n "é#{n}" } } } }

  def chunks_of(body)
    [].tap { |chunks| body.each { chunks << _1 } }
  ensure
    body.close
  end

  it "writes what encode gives, in bounded chunks of whole characters" do
    chunks = []
    io.define_singleton_method(:write) { |chunk| chunks << chunk }
    Props.stream(io, &rows)
    expect(chunks.join).to eq(Props.encode(&rows))
    expect(chunks).to all(be_valid_encoding.and(have_attributes(bytesize: be < 40_000)))
  end

  it "streams an array of plain values", :gc do
    sizes = []
    texts = Array.new(3, "x" * 40_000).lazy.map { |text| (sizes << io.size) && text }
    stressed { Props.stream(io) { |json| json.array!(texts) } }
    expect(sizes).to match([0, be > 35_000, be > 75_000])
  end

  it "is held back by a slow reader" do
    reader, writer = IO.pipe
    count = 0
    thread = Thread.new { Props.stream(writer) { |json| json.array!(1..) { json.n count += 1 } } }
    thread.report_on_exception = false
    Thread.pass until thread.stop? && count.positive?
    sleep 0.1
    expect(count).to be < 50_000
    reader.close
    expect { thread.join }.to raise_error(Errno::EPIPE)
  end

  it "cannot be kept going after the reader has left" do
    io.close
    expect { Props.stream(io) { |json| suppress(IOError) { rows.call(json) } || json.more(1) } }
      .to raise_error(Props::StateError, /cannot go on/)
  end

  it "never completes a document that has lost a chunk, though the reader recovers" do
    writes = 0
    io.define_singleton_method(:write) { |chunk| (writes += 1) == 1 ? raise(IOError) : super(chunk) }
    expect { Props.stream(io) { |json| suppress(IOError) { json.a "x" * 50_000 } } }.to raise_error(Props::StateError)
  end

  it "lets a template rescue a small node" do
    Props.stream(io) do |json|
      json.array! { 20_000.times { |n| suppress(ZeroDivisionError) { json.child! { json.n(n) || (1 / (n % 2)) } } } }
    end
    expect(JSON.parse(io.string).pluck("n")).to eq(1.step(19_999, 2).to_a)
  end

  it "never completes a document after a failure in bytes already sent" do
    expect { Props.stream(io) { |json| suppress(ZeroDivisionError) { json.a { rows.call(json) || (1 / 0) } } } }
      .to raise_error(Props::StateError)
    expect { JSON.parse(io.string) }.to raise_error(JSON::ParserError)
  end

  describe "render stream: true" do
    before do
      deploy("layouts/pages" => "json.data { yield }; json.defers json.deferred!.size; json.locale I18n.locale",
             "pages/_row" => "json.n row; json.more(defer: :manual) {}",
             "pages/show" => "json.array! 1..3000, with.partial('row').cache(->(n) { n })")
    end

    it "gives the same document, cold and warm, as JSON and in chunks" do
      expected = without_caching { visit }
      2.times do
        _, headers, body = respond { render stream: true }
        chunks = chunks_of(body)
        chunks = chunks.map { _1[/\A\h+\r\n(.*)\r\n\z/m, 1] } if headers["Transfer-Encoding"] == "chunked"
        expect([chunks.join.b.chomp, headers["Content-Type"]]).to match([expected, start_with("application/json")])
        expect(chunks.size).to be > 2
      end
    end

    it "gives a server back its own error for a disconnect" do
      body = respond { render stream: true }.last
      expect { body.each { raise IOError, "gone" if _1.bytesize > 100 } }.to raise_error(IOError, "gone")
      body.close
    end

    it "keeps the action's locale" do
      expect(chunks_of(respond { I18n.with_locale(:de) { render stream: true } }.last).join).to include('"locale":"de"')
    end
  end
end
