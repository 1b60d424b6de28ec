# frozen_string_literal: true

RSpec.describe "config.props_template.compare" do
  around { |example| with_config(compare: true, &example) }

  # Whether the view is in a render that takes the plain way.
  plain = "Thread.current[:props_template_plain]"

  def compared(source, ...)
    response = nil
    payloads = events(/\Acompare\./) { response = page(source, ...) }.map(&:last)
    [response, *payloads]
  end

  def in_production
    allow(Rails).to receive(:env).and_return(ActiveSupport::EnvironmentInquirer.new("production"))
  end

  it "sends one event for the page, under a layout and with partials" do
    files = { "layouts/pages" => "json.data { yield }", "_part" => "json.a 1" }
    expect(compared("json.partial! 'pages/part'", files)).to match(
      ['{"data":{"a":1}}', include(identifier: end_with("show.json.props"), identical: true,
                                   reference_time: be_positive, native_time: be_positive)]
    )
  end

  it "answers with the reference, and names the view, the path and both values" do
    result = nil
    source = "json.at rand; json.rows([1, 2]) { |n| json.n(n == 2 && !#{plain} ? 'ours' : n) }"
    log = warnings { result = compared(source) }
    expect(result).to match([include('[{"n":1},{"n":2}]'), include(identical: false)])
    expect(log).to include("show.json.props differs from the plain way at $.rows[1].n", 'wrote 2, and we wrote "ours"')
  end

  it "gives the reference no shortcuts", :database do
    Book.create!(title: "a")
    book = Book.first
    reads = -> { ruby_calls(:_read_attribute) { page("json.a @book.title", book:) } }
    with_config(compare: false, &reads) # A shortcut proves its first answer by one plain read.
    expect([with_config(compare: false, &reads), reads.call]).to eq([0, 2])
  end

  it "sees a difference that parsing hides" do
    expect(compared("json.a Props.raw(#{plain} ? '1.10' : '1.1')").last[:difference])
      .to match(/at the bytes: .*1.10.*1.1\}/)
  end

  ["json.a Time.now.to_f", "json.a SecureRandom.hex", "json.a Array.new(40) { rand(2) }", "json.a [1] * rand(1..4)",
   "json.a(@n = @n.to_i + 1)", "json.a @list.shift",
   "json.a(cache: #{plain}.inspect) { json.b SecureRandom.hex }"].each do |source|
    it "reports no difference for #{source}" do
      expect(compared(source, list: [1, 2, 3]).last).to include(identical: true)
    end
  end

  it "lets each render load a relation by itself", :database do
    Book.create!(title: "a")
    expect(events(/instantiation/) { page("json.array! @books, :title", books: Book.all) }.size).to eq(4)
  end

  { "a record" => ["@from.notes", -> { Book.first }], "loaded records" => ["@from[0].notes", -> { Book.all.load }],
    "a variable" => ["@from", -> { Book.first.notes }] }.each do |holder, (notes, find)|
    it "lets each render load the association of #{holder}, and counts the queries of both sides", :database do
      Book.create!.notes.create!(text: "a")
      expect(compared("json.array! #{notes}, :text; Note.count if #{plain}", from: find.call))
        .to match(['[{"text":"a"}]', include(identical: true, reference_queries: 2, native_queries: 1)])
    end
  end

  it "checks batch loading against lazy loading", :database do
    3.times { Book.create!.notes.create!(text: "a") }
    source = "json.array!(@books) { json.a _1.notes.map(&:text) }"
    payloads = with_config(batch_loading: true) { [Book.all, Book.all.to_a].map { compared(source, books: _1).last } }
    expect(payloads).to match([include(identical: true, reference_queries: 4, native_queries: 2),
                               include(identical: true, reference_queries: 3, native_queries: 1)])
  end

  {
    "a Struct" => ["_1.book.notes", ->(books) { books.map(&Struct.new(:book).method(:new)) }],
    "a delegator" => ["_1.notes", ->(books) { books.map { SimpleDelegator.new(_1) } }],
    "an object that remembers" => ["_1.notes", lambda do |books|
      type = Class.new { attr_writer :book }.tap { _1.define_method(:notes) { @notes ||= @book.notes.to_a } }
      books.map { |book| type.new.tap { _1.book = book } }
    end]
  }.each do |name, (notes, wrap)|
    it "counts the queries of both sides behind #{name}", :database do
      3.times { Book.create!.notes.create!(text: "a") }
      expect(compared("json.array!(@rows) { json.a #{notes}.map(&:text) }", rows: wrap.call(Book.all)).last)
        .to include(identical: true, reference_queries: 3, native_queries: 3)
    end
  end

  it "lets each render load the relation behind a paginator", :database do
    Book.create!(title: "a")
    expect(compared("json.array! @paged.rows, :title", paged: Struct.new(:rows).new(Book.all)).last)
      .to include(identical: true, reference_queries: 1, native_queries: 1)
  end

  it "reports a batch that gives other rows than lazy loading", :database do
    3.times { Book.create!.notes.create!(text: "a") }
    with_config(batch_loading: true) do
      allow_any_instance_of(Props::Loading::Batcher).to receive(:records).and_return([])
      expect(compared("json.array!(@books) { json.a _1.notes.map(&:text) }", books: Book.all.to_a))
        .to match([include('["a"]'), include(difference: include("at $[0].a[0]"))])
    end
  end

  it "times both sides with caching off when ours finds no entry" do
    runs = Queue.new
    page("json.a(cache: #{plain}.inspect) { json.b 1; @runs << #{plain}.present? }", runs:)
    expect(Array.new(runs.size) { runs.pop }).to eq([true, false, true, false])
  end

  it "lets the reference's own error through, and says why it compared nothing" do
    skips = events(/\Askip_compare/) { expect { page("raise IOError") }.to raise_in_template(IOError) }
    expect(skips.map(&:last)).to match([include(identifier: end_with("show.json.props"), reason: "it raised IOError")])
  end

  it "compares only a share of requests, and checks that share" do
    deploy("pages/show" => "json.a 1")
    expect(with_config(compare: 0.3) { events(/\Acompare\./) { 200.times { visit } } }.size).to be_between(20, 100)
    expect { Props.config.compare = 2 }.to raise_error(ArgumentError, /from 0 to 1/)
  end

  it "is set by PROPS_TEMPLATE_COMPARE" do
    settings = %w[true 0.01 false].map do |value|
      run_ruby("print Props.config.compare", env: { "PROPS_TEMPLATE_COMPARE" => value })
    end
    expect(settings).to eq(%w[true 0.01 false])
  end

  describe "in production" do
    before { in_production }

    it "leaves the values out" do
      expect(compared("json.a(#{plain} ? 'secret' : 'other')").last[:difference])
        .to end_with("differs from the plain way at $.a.")
    end

    ["ada@example.com", "ada", "4711"].each do |name|
      it "leaves out the key #{name}, which came from data" do
        source = "json.key_format! camelize: :lower; json.by_user { json.set!(@name) { json.is_new #{plain} } }"
        expect(compared(source, name:).last[:difference]).to end_with("at $.byUser.*.isNew.")
      end
    end

    it "keeps our failure from the user" do
      expect(compared("raise NotImplementedError, 'secret' unless #{plain}; json.a 1"))
        .to match(['{"a":1}', include(identical: false,
                                      difference: end_with("raised NotImplementedError, but not on the plain way."))])
    end

    it "compares only GET requests" do
      deploy("pages/show" => "json.a 1")
      env = Rack::MockRequest.env_for("/own", method: "POST", "HTTP_ACCEPT" => "application/json",
                                              "spec.assigns" => { own: controller { skip_forgery_protection } })
      expect(events(/\Acompare\./) { expect(read(Rails.application.call(env))).to eq(%({"a":1}\n)) }).to be_empty
    end
  end
end
