# frozen_string_literal: true

RSpec.describe "digging" do
  # The node at +path+ under `data`, or nil.
  def dig(path, body, partials = {}, **assigns)
    page_json("json.data(dig: @path) do\n#{body}\nend", partials, path: "data.#{path}", **assigns)[:data]
  end

  def dig_rows(step, rows, options = { key: :id })
    dig(step, "json.array!(@rows, @options) { |row, index| json.index index }", rows:, options:)
  end

  it "takes the path as an Array or a String, under dig: or search:", :gc do
    chained = Props::Options.new.dig("a.1.b") # rubocop:disable Style/SingleArgumentDig
    documents = [{ dig: ["a", 1, :b] }, { search: "a.1.b" }, chained].map do |options|
      encode do |json|
        json.a(options) { json.array!([5, 6]) { |n| json.z { raise } || json.b { json.n n } } }
        json.c 1
      end
    end
    expect(documents).to all(eq('{"a":{"n":6},"c":1}'))
  end

  it "renders everything for a nil path" do
    expect(encode { |json| json.a(dig: nil) { json.b 1 } }).to eq('{"a":{"b":1}}')
  end

  it "finds nothing for a path that names no node" do
    paths = ["", ".", "a.", "b", "a.leaf", "a.leaf.x", "a.rows.2", "a.rows.-1", "a.rows.01", "a.rows.#{"9" * 40}",
             "a.rows.id=", "a.rows.=1", "a.rows.id=01", "a.rows.size=1", "a.rows.\0", "a.\xFF", "a#{".x" * 70_000}",
             [], ["a", nil], [["a"]], { "a" => 1 }, ActionController::Parameters.new(a: 1), 7]
    documents = paths.map do |path|
      encode { |json| json.a(dig: path) { json.leaf({ x: {} }) || json.rows { json.array!([{ id: 1 }]) { nil } } } }
    end
    expect(documents).to all(eq("{}"))
  end

  it "lets every call pass on the way" do
    expect(dig("b", <<~PROPS, { "_keys" => "json.b { json.at json.traveled_path! }" })).to eq(at: "data.b")
      json.extract!({a: 1}, :a); json.merge!({m: 1}); json.ignore_nil!; json.v [1]; json.e; json.l [1], :to_s
      json.d json.deferred!; json.f json.fragments!; json.p json.found_path!; json.disable_deferments!
      json.partial! "keys"
    PROPS
  end

  it "passes through deferred, cached and partial nodes, and keeps deferment inside the target" do
    body = "json.a(defer: :auto, cache: 'k') { json.b with.partial('b').defer(:auto) }"
    expect(dig("a.b", body, { "_b" => "json.x 1; json.c(defer: :auto) { raise }" })).to eq(x: 1, c: {})
  end

  it "finds a child, after a collection too" do
    body = "json.array!(1..2) { json.n 0 }; json.merge! [7]; json.child! { json.n 3 }; json.child! { json.n 4 }"
    expect((1..5).map { dig(_1, body) }).to eq([{ n: 0 }, nil, { n: 3 }, { n: 4 }, nil])
  end

  it "finds a member whose id is written exactly as asked" do
    rows = [7, "7a", "07", -3, :sym, Date.new(2024), 10**30].map { { id: _1 } }
    steps = ["7", "7a", "07", "-3", "sym", "2024-01-01", (10**30).to_s, "+7", "7e0"]
    expect(steps.map { dig_rows("id=#{_1}", rows)&.fetch(:index) }).to eq([*0..6, nil, nil])
  end

  it "asks a collection's own member_by, and checks the answer" do
    asked = []
    rows = SimpleDelegator.new([{ id: 7 }])
    rows.define_singleton_method(:member_by) { |*query| asked.push(query) && first }
    expect(%w[7 8 7x].map { dig_rows("id=#{_1}", rows) }).to eq([{ index: 0, id: 7 }, nil, nil])
    expect(asked).to eq([["id", 7], ["id", 8], %w[id 8], %w[id 7x]])
  end

  it "lets a URL ask only for the declared id_key, or else for id" do
    rows = [{ id: 1, secret: "x" }]
    expect([dig_rows("secret=x", rows), dig_rows("secret=x", rows, {}), dig_rows("id=1", rows, { key: :secret })])
      .to all(be_nil)
    expect(dig_rows("id=1", rows, {})).to eq(index: 0)
  end

  it "does not mix up members whose index is unknown under a constant cache key" do
    rows = SimpleDelegator.new([])
    rows.define_singleton_method(:member_by) { |_, id| { id: } }
    body = "json.array!(@rows, cache: 'k') { |row| json.n row[:id] }"
    expect([1, 2].map { dig("id=#{_1}", body, rows:) }).to eq([{ n: 1 }, { n: 2 }])
  end

  it "stops reading an Enumerable at the member" do
    expect(dig_rows("3", 0.., {})).to eq(index: 3)
  end

  it "gives the path from the last fragment on the way, and that fragment's name" do
    source = <<~PROPS
      json.data(dig: @path) { json.a with.partial("a").fragment("f") }
      json.at [json.fragment_context!, json.found_path!]
    PROPS
    answers = %w[data data.a data.a.b data.none].map { page_json(source, { "_a" => "json.b {}" }, path: _1)[:at] }
    expect(answers).to eq([[nil, "data"], ["f", ""], %w[f b], [nil, ""]])
  end

  it "gives only the last of a key that is set twice, with its deferred nodes alone" do
    source = "json.z 1; json.data(dig: 'data.a') { %w[b c].each { |k| json.a { json.set!(k, defer: :auto) {} } } }"
    expect(page("#{source}; json.at json.deferred!.pluck(:path)")).to eq('{"z":1,"data":{"c":{}},"at":["data.a.c"]}')
  end

  it "allows a dig inside the target of another" do
    source = "json.a(dig: 'a.b') { json.b { json.c(dig: 'c.d') { json.d { json.x 1 } } } }; json.at json.found_path!"
    expect(page(source)).to eq('{"a":{"c":{"x":1}},"at":"a.b"}')
  end

  it "finds a node without writing it, as a Searcher of its own" do
    searcher = Props::Searcher.new(nil, ["a", 1])
    searcher.set!(:a) { searcher.array!(%w[x y]) { |item| "#{item}!" } }
    block, path = searcher.found!
    expect([block.call, path]).to eq(["y!", ["a", 1]])
  end

  describe "into a relation", :database do
    let!(:books) { %w[a b c d].map { Book.create!(code: _1, title: "0") } }

    def title_at(step, rows, key = :id) = dig(step, "json.array!(@rows, key: @key) { json.seen true }", rows:, key:)

    # RBS's checker wraps each block, which then seems to take an index.
    it "loads one record, with or without the model's own lookups", :wrong_types do
      notes = books.map { Note.create!(book_id: books[0].id, text: _1.code) }
      queries = [["2", Book.order(:id)], ["id=#{books[2].id}", Book.all], ["2", Note.order(:id)],
                 ["id=#{notes[2].id}", books[0].notes]]
      queries.each do |step, rows|
        loaded = events(/instantiation/) { expect(title_at(step, rows)).to include(seen: true) }
        expect(loaded.sum { |_, payload| payload[:record_count] }).to eq(1)
      end
    end

    it "finds the row that the page has, where the model's member_at would use an order of its own" do
      stub_const("Backwards", Class.new(Book) { def self.member_at(index) = order(id: :desc).offset(index).first })
      source = "json.array!(@rows) { |book| json.code book.code }"
      expect(dig("0", source, rows: Backwards.all)).to eq(code: Backwards.all.to_a.first.code)
    end

    it "refuses a record that only the database's casting or collation matched" do
      expect([title_at("id=#{books[0].id}x", Book.all), title_at("code=A", Book.all, :code)]).to eq([nil, nil])
    end

    it "stays inside a limit and an offset" do
      window = Book.order(:id).offset(1).limit(2)
      expect(%w[0 1 2].map { title_at(_1, window, :code)&.fetch(:code) }).to eq(["b", "c", nil])
      expect(%w[a b c d].map { title_at("code=#{_1}", window, :code)&.fetch(:code) }).to eq([nil, "b", "c", nil])
    end

    it "gives the real index of a record found by id" do
      expect(dig_rows("id=#{books[0].id}", Book.order(code: :desc))).to include(index: 3)
    end

    it "finds an id whose reader is overridden" do
      shouting = Class.new(Book) { def code = super.upcase }
      expect(%w[B b].map { title_at("code=#{_1}", shouting.all, :code) }).to eq([{ seen: true, code: "B" }, nil])
    end

    it "finds an id that a method computes" do
      expect(title_at("shelf_mark=b#{books[1].id}", Book.all, :shelf_mark)).to include(seen: true)
    end

    it "runs no method and no query that a URL names" do
      Note.create!(text: "x")
      expect([title_at("destroy=1", Book.all, nil), title_at("text=x", Note.all, nil), Book.count]).to eq([nil, nil, 4])
    end
  end
end
