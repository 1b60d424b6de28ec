# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "reading the cache ahead", :database do
  before do
    stub_const("Remark", Class.new(ActiveRecord::Base) { self.table_name = "notes" }).belongs_to :book
    times = { created_at: Time.utc(2025), updated_at: Time.utc(2025) }
    Book.insert_all((1..30).map { |id| { id:, title: "b#{id}", **times } })
    Note.insert_all((1..60).map { |id| { id:, book_id: (id + 1) / 2, text: "n#{id}" } })
  end

  def books = Book.order(:id).preload(:notes).to_a

  def remarks = Remark.order(:id).preload(:book).to_a

  def reads(&) = store_calls(&).grep(/read/).size

  row = "json.run @run"
  pages = {
    "a block" => { show: "json.array!(@books) { |book| json.cache!(book) { #{row} } }" },
    "a collection's partial" => { show: "json.array! @books, partial: 'pages/book', as: :book",
                                  _book: "json.id book.id; json.cache!(['v1', book, nil, 2.5]) { #{row} }" },
    "a nested partial" => { show: "json.array!(@books) { |book| json.a { json.partial! 'pages/book', book: book } }",
                            _book: "json.cache!(book, expires_in: 60) { #{row} }" },
    "each" => { show: "@books.each { |book| json.set!(book.id) { json.cache!(book) { #{row} } } }" },
    "an inner loop" => { show: "json.array!(@books) { |b| json.notes(b.notes) { |n| json.cache!(n) { #{row} } } }" },
    "a key with an association" => { show: "json.array!(@remarks) { |r| json.cache!([r, r.book]) { #{row} } }" },
    "a key that is an association" => { show: "json.array!(@remarks) { |r| json.cache!(r.book) { #{row} } }" },
    "a key with no digest" => { show: "json.array!(@books) { |b| json.cache!(b, skip_digest: true) { #{row} } }" },
    "Russian dolls" => { show: "json.array!(@books) { |b| json.cache!(b) { #{row}; " \
                               "json.notes(b.notes) { |n| json.cache!(n) { #{row} } } } }" }
  }

  pages.each do |name, files|
    it "makes one read for #{name} when all hit, and still sends each event" do
      in_both_dialects(files) do
        cold = visit(books:, remarks:, run: 1)
        warm = sent = nil
        expect(reads { sent = events(/read_fragment/) { warm = visit(books:, remarks:, run: 2) } }).to eq(1)
        expect([warm, sent.size]).to match([cold, be >= 30])
      end
    end

    it "gives the plain way's answer for #{name}, whatever the store holds" do
      in_both_dialects(files) do
        answers = same_both_ways do
          Rails.cache.clear
          random = Random.new(name.sum)
          (1..4).map do |run|
            stored_keys.sort.each { Rails.cache.delete(_1) if random.rand < 0.4 }
            visit(books: books.shuffle(random:), remarks:, run:)
          end
        end
        expect(answers.last).to include('"run":4').and match(/"run":[123]/)
      end
    end
  end

  def twice(source, **assigns)
    in_both_dialects({ show: "json.array!(@books) { |book| #{source} }" }) do
      same_both_ways do
        Rails.cache.clear
        [1, 2].map { |run| JSON.parse(visit(books:, run:, **assigns)).pluck("run") }.last
      end
    end
  end

  it "sees what the view deletes" do
    answers = twice("Rails.cache.delete_matched(/books/) if book.id == 30; json.cache!(book) { json.run @run }")
    expect(answers.map(&:last)).to all(eq(2))
  end

  it "sees what the document has written" do
    expect(twice("2.times { |n| json.cache!(book) { json.run n + @run * 10 } }").flatten.uniq).to eq([10])
    source = "json.array!(@books) { |book| 2.times { |n| json.cache!(book) { json.run n } } }"
    expect(same_both_ways { Rails.cache.clear && JSON.parse(page(source, books:)).uniq }).to eq([{ "run" => 0 }])
  end

  it "keeps apart the entries of each namespace and version" do
    %w[namespace version].each do |option|
      source = "json.cache!(book, #{option}: 'one') { json.a 1 }; json.cache!(book, #{option}: 'two') { json.run @run }"
      expect(twice(source).flatten).to all(be_an(Integer))
    end
  end

  it "follows a store whose namespace changes inside the view" do
    store = ActiveSupport::Cache::MemoryStore.new(namespace: -> { Thread.current[:space] })
    allow(Rails).to receive(:cache).and_return(store)
    source = "Thread.current[:space] = book.id == 30 ? \"n\#{@run}\" : 'a'; json.cache!(book) { json.run @run }"
    expect(twice("Rails.cache.instance_variable_get(:@data).clear if @run == 1 && book.id == 1; #{source}").map(&:last))
      .to all(eq(2))
  end

  it "follows a view that changes the store" do
    stores = Hash.new { |all, name| all[name] = ActiveSupport::Cache::MemoryStore.new }
    chosen = [:usual]
    allow(Rails).to receive(:cache) { stores[chosen.first] }
    source = "@chosen[0] = book.id == 30 && @run == 2 ? Object.new : :usual; json.cache!(book) { json.run @run }"
    expect(twice(source, chosen:).map(&:last)).to all(eq(2))
  end

  it "follows a prefix that changes inside the view" do
    source = "controller.instance_variable_set(:@tenant, book.id == 30 && @run); json.cache!(book) { json.run @run }"
    expect(twice(source).map { _1.last(2) }).to all(eq([1, 2]))
  end

  ["book", "['v1', book]"].each do |key|
    it "runs no cache_key of the application's out of its turn, for #{key}" do
      asked = []
      own = Class.new(Book) { define_method(:cache_key) { "own/#{asked.push(id).last}" } }
      stub_const("Own", own)
      page("json.array!(@books) { |book| json.cache!(#{key}) { json.a 1 } }", books: own.order(:id).to_a)
      expect(asked).to eq([*1..30])
    end
  end

  it "loads no relation that is walked in another way" do
    batched = Module.new { def map(&) = find_each.map(&) }
    deploy("pages/show.json.jbuilder" => "json.array!(@books) { |book| json.cache!(book) { json.id book.id } }")
    expect(same_both_ways { JSON.parse(visit(books: Book.extending(batched))).size }).to eq(30)
  end

  it "reads nothing ahead for a key with a version" do
    source = "json.array!(@books) { |book| json.cache!(book, version: 1) { json.a 1 } }"
    expect(store_calls { page(source, books:) }).not_to include("cache_read_multi")
  end

  it "is off for a store with a read of its own" do
    store = ActiveSupport::Cache::MemoryStore.new
    store.define_singleton_method(:read) { |*| nil }
    allow(Rails).to receive(:cache).and_return(store)
    expect(twice("json.cache!(book) { json.run @run }").flatten.uniq).to eq([2])
  end

  it "stops guessing where its guesses miss, and says so" do
    source = "json.array!(@books) { |book| json.cache!([book, book.title]) { json.a 1 } }"
    reasons = nil
    expect(store_calls { reasons = reasons_of(source, books:) }.count("cache_read_multi")).to be <= 4
    expect(reasons).to match([/its key is not made of the loop's element/])
  end

  it "says nothing outside a loop" do
    expect(reasons_of("json.cache!(:a) {}\n" * 4)).to be_empty
  end

  it "makes no batch of one key" do
    source = "json.array!(@books) { |book| json.cache!(book) { json.a 1 } if book.id == 30 }"
    expect(store_calls { page(source, books:) }).to eq(%w[cache_read cache_write])
  end

  it "guesses nothing for elements that spell their own keys" do
    asked = []
    own = Struct.new(:id) { define_method(:to_a) { [asked.push(id).last] } }
    calls = store_calls { page("json.array!(@rows) { |row| json.cache!(row) {} }", rows: (1..5).map { own.new(_1) }) }
    expect([asked, calls.uniq]).to eq([[*1..5], %w[cache_read cache_write]])
  end

  it "runs no cache_key of an Array's subclass out of its turn" do
    asked = 0
    list = Class.new(Array) { define_method(:cache_key) { "list/#{asked += 1}" } }
    page("json.array!(@books) { |book| json.cache!([book, @list]) {} }", books:, list: list.new)
    expect(asked).to eq(30)
  end

  it "takes a key with a part that has none of Kernel's methods" do
    bare = Class.new(BasicObject) do
      def respond_to?(name, *) = name == :cache_key

      def cache_key = "bare"

      %i[instance_of? is_a? nil? try].each { |name| define_method(name) { |*| nil } }
    end
    expect(twice("json.cache!([book, @bare]) { json.run @run }", bare: bare.new).flatten.uniq).to eq([1])
  end

  it "follows the record in a key whose constant is also an element" do
    source = "json.array!([:all, *@books]) { |book| json.cache!([:all, book]) { json.a 1 } unless book == :all }"
    page(source, books:)
    expect(reads { page(source, books:) }).to eq(1)
  end

  it "takes a loop over any Enumerable" do
    in_both_dialects({ show: "json.array!(@books) { |book| json.cache!(book) { json.id book.id } }" }) do
      expect(same_both_ways { JSON.parse(visit(books: books.to_set)).size }).to eq(30)
    end
  end

  it "keeps a bounded number of entries" do
    ahead = nil
    allow(Props::EntriesAhead).to receive(:new).and_wrap_original do |new, *given|
      ahead = new.call(*given)
    end
    stub_const("Props::ReadAhead::BATCH", 5)
    stub_const("Props::EntriesAhead::CAPACITY", 10)
    page("json.array!(@books) { |book| json.cache!(book) { json.a 1 } }", books:)
    expect(%i[@hits @misses].sum { ahead.instance_variable_get(_1).size }).to be_between(1, 15)
  end
end
