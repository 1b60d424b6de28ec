# frozen_string_literal: true

require_relative "../support/beside_jbuilder"

RSpec.describe "the side effects of a compared view" do
  # What the block gives without `compare`, and with it. Each starts with an empty cache.
  def alone_and_compared(&run)
    [false, true].map do |compare|
      Rails.cache.clear
      result = nil
      verdicts = events(/\Acompare\./) { result = with_config(compare:, &run) }.map { _1.last[:identical] }
      expect(verdicts).to eq(compare ? [true] : [])
      result
    end
  end

  it "leave no entry that a repeated render wrote" do
    source = "@item.price *= 2; json.a(cache: [Thread.current[:props_template_plain].inspect]) { json.b @item.price }"
    with_config(compare: true) { page(source, item: Struct.new(:price).new(1)) }
    expect(visit(item: Struct.new(:price).new(1))).to eq('{"a":{"b":2}}')
  end

  [
    "store.write('n', store.read('n').to_i + 1)", "store.write_multi({ 'n' => store.read('n').to_i + 1 })",
    "store.fetch('n', force: true) { store.read('n').to_i + 1 }", "store.write('n', 0) unless store.increment('n')",
    "store.exist?('n') ? store.delete('n') : store.write('n', 1)",
    "store.exist?('n') ? store.clear : store.write('n', 1)",
    "store.exist?('n') ? store.delete_matched(/n/) : store.write('n', 1)"
  ].each do |change|
    it "change any store once, for #{change}" do
      alone, compared = alone_and_compared do
        stores = [Rails.cache, ActiveSupport::Cache::MemoryStore.new]
        page("@stores.each { |store| #{change} }; json.a 1", stores:)
        stores.map { _1.read("n") }
      end
      expect(compared).to eq(alone).and all(be_an(Integer))
    end
  end

  describe "on the jbuilder gem" do
    include BesideJbuilder

    it "leave only the entries of the first render" do
      views = { "_item.json.jbuilder" => "json.n item", "show.json.jbuilder" => <<~RUBY }
        json.cache!(["run", @runs.next], skip_digest: true) { json.a 1 }
        json.items [@runs.peek], partial: "pages/item", as: :item, cached: true
      RUBY
      sizes = beside_jbuilder(views, <<~RUBY)
        ActiveSupport::Notifications.subscribe(/\\Acache_write/) { |name, *| say name }
        Props::Jbuilder::Choice.on_gem { show "show", runs: (1..).each }
        Props.config.compare = true
        show "show", runs: (11..).each
      RUBY
      alone, compared = sizes.slice_after(/\A\{/).map { _1.grep(/cache_write/) }
      expect(compared).to eq(alone).and include("cache_write.active_support")
    end
  end

  it "leave the writes of other threads alone" do
    with_config(compare: true) { page("Thread.new { Rails.cache.write(rand, 1) }.join; json.a 1") }
    expect(stored_keys.size).to eq(4)
  end

  it "change the database once, and end the comparison", :database do
    skips = nil
    log = warnings { skips = events(/compare\./) { with_config(compare: true) { page("Book.create!; json.a 1") } } }
    expect([Book.count, skips]).to match([1, [["skip_compare", include(reason: "it writes to the database")]]])
    expect(log).to include("show.json.props cannot be compared, because it writes to the database.")
  end

  [false, true].each do |read_before|
    it "change a record and its association once, #{read_before ? "after" : "before"} any other use", :database do
      Book.create!(title: "a", code: "b").notes.create!(text: "c")
      source = "@book.title += '!'; @book.code << '!'; @book.notes.each { _1.text += '!' }; json.a @book, :title, :code"
      results = alone_and_compared do
        book = Book.first
        book.code && book.notes.load && book.changes if read_before
        [page(source, book:), book.changes, book.notes.map(&:text)]
      end
      expect(results)
        .to all(eq(['{"a":{"title":"a!","code":"b!"}}', { "title" => %w[a a!], "code" => %w[b b!] }, ["c!"]]))
    end
  end

  it "add to a record's loaded association and to its errors once", :database do
    Book.create!.notes.create!
    source = "@book.notes.build; @notes.build; @book.errors.add(:base, 'no'); json.a @notes.size"
    results = alone_and_compared do
      book = Book.includes(:notes).first.tap(&:validate)
      [page(source, book:, notes: book.notes), book.notes.size, book.errors.size]
    end
    expect(results).to all(eq(['{"a":3}', 3, 1]))
  end

  {
    "a frozen Array" => ->(book) { [book].freeze }, "a Set" => ->(book) { Set[book] },
    "a Hash, as a key" => ->(book) { { book => 1 } }, "a frozen Hash" => ->(book) { { a: [book] }.freeze }
  }.each do |holder, hold|
    it "change a record once that is in #{holder}", :database do
      Book.create!(title: "a")
      titles = alone_and_compared do
        book = Book.first
        page("@held.to_a.flatten.grep(Book).first.title += '!'; json.a @held.frozen?", held: hold.call(book))
        book.title
      end
      expect(titles).to all(eq("a!"))
    end
  end

  ["CountedJob.perform_later", "ActiveJob.perform_all_later([CountedJob.new])"].each do |call|
    it "enqueue a job once, for #{call}" do
      require "active_job"
      job = stub_const("CountedJob", Class.new(ActiveJob::Base) { self.queue_adapter = :test })
      skip "This Rails cannot enqueue in bulk." if call.include?("all") && !ActiveJob.respond_to?(:perform_all_later)
      ActiveJob::Base.logger = Rails.logger
      with_config(compare: true) { page("#{call}; json.a 1") }
      expect(job.queue_adapter.enqueued_jobs.size).to eq(1)
    end
  end

  it "add to content_for and to variables once" do
    deploy("pages/show.html.erb" => "<%= raw render(partial: 'pages/data', formats: :json) %><%= [yield(:a), @all] %>",
           "pages/_data" => "content_for :a, 'X'; @all[:list] << 1; @all[:set] << rand; @all[:text] << '!'; json.a 1")
    results = alone_and_compared do
      all = { list: [], set: Set.new, text: +"" }
      [visit(accept: "text/html", all:).count("X"), all.transform_values(&:size)]
    end
    expect(results).to all(eq([1, { list: 1, set: 1, text: 1 }]))
  end

  [false, true].each do |used_before|
    it "change the session, flash, cookies and headers once, #{used_before ? "after" : "before"} any other use" do
      source = <<~PROPS
        json.seen [session[:list].dup, flash[:n], cookies[:n]]
        (session[:list] ||= []) << 1
        flash[:n] = flash[:n].to_i + 1
        cookies[:n] = cookies[:n].to_i + 1
        response.headers["x-n"] = "\#{response.headers["x-n"]}1"
      PROPS
      alone, compared = alone_and_compared do
        state = nil
        body = page(source) do
          session[:list] = [flash[:n] = cookies[:n] = 5] if used_before
          render
          state = [session[:list], flash[:n], cookies[:n], response.headers["x-n"]]
        end
        [body, state]
      end
      expect(compared).to eq(alone).and end_with([used_before ? [[5, 1], 6, 6, "1"] : [[1], 1, 1, "1"]])
    end
  end
end
