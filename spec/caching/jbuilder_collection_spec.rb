# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "cached: on a Jbuilder collection", :database do
  before { (1..4).each { |id| Book.create!(id:, title: "b#{id}", updated_at: Time.utc(2026)) } }

  def books = Book.order(:id).to_a

  def cached(option, row = "json.run @run")
    deploy("pages/show.json.jbuilder" => "json.array! @books, partial: 'pages/book', as: :book, cached: #{option}",
           "pages/_book.json.jbuilder" => row)
  end

  def runs(**assigns) = visit_json(books:, **assigns).pluck(:run)

  ["true", "->(book) { ['v-1', book, 2, :a] }", "->(book) { [[book], 1.5] }", "->(book) { [book, Book.first] }"]
    .each do |option|
    it "overwrites a record's entry on an update, under one key with or without shortcuts, for #{option}" do
      cached(option)
      visit(books:, run: 1)
      (2..5).each do |run|
        Book.last.update!(updated_at: Time.utc(2026, run))
        pages = [run.odd?, run.even?].map { |shortcuts| with_config(shortcuts:) { runs(run: shortcuts ? run : -run) } }
        expect(pages).to all(eq([1, 1, 1, run.odd? ? run : -run]))
      end
      expect(stored_keys.size).to eq(4)
    end
  end

  it "uses the views' own store" do
    own = ActiveSupport::Cache::MemoryStore.new
    allow(ActionView::PartialRenderer).to receive(:collection_cache).and_return(own)
    cached("true")
    expect([runs(run: 1), runs(run: 2), stored_keys]).to eq([[1] * 4, [1] * 4, []])
  end

  it "moves a former entry to the views' own store" do
    stored = JSON.parse(File.read("#{__dir__}/../fixtures/entries_b059704.json")).fetch("a cached Jbuilder collection")
    allow(ActiveSupport::Digest).to receive(:hash_digest_class).and_return(OpenSSL::Digest::SHA256)
    allow(ActionView::PartialRenderer).to receive(:collection_cache).and_return(ActiveSupport::Cache::MemoryStore.new)
    books.each { _1.id > 2 ? _1.destroy : _1.update!(updated_at: Time.utc(2026, 1, _1.id, 3, 4, 5)) }
    Rails.cache.write_multi(stored["entries"])
    deploy(stored["views"])
    expect([Array.new(2) { visit(tenant: "acme") }, stored_keys]).to eq([[stored["response"]] * 2, []])
  end

  it "shares a partial's entries between views" do
    cached("true")
    visit(books:, run: 1)
    cached("true # Another view.")
    expect(runs(run: 2)).to eq([1] * 4)
  end

  it "keeps tenants apart, also when a tenant is a record" do
    cached("true")
    tenants = ["a", Book.first, Book.last, "a", Book.first]
    expect(tenants.each_with_index.map { |tenant, run| runs(tenant:, run:).uniq }.flatten).to eq([0, 1, 2, 0, 1])
  end

  it "takes the application's own cache_fragment_name" do
    cached("true")
    own = controller { helper(Module.new { def cache_fragment_name(name, **) = [@account, name] }) }
    pages = [1, 2, 1].each_with_index.map { |account, run| visit_json("/own", own:, books:, account:, run:) }
    expect(pages.map { _1.last[:run] }).to eq([0, 1, 0])
  end

  it "caches nothing for a controller that has no perform_caching" do
    cached("true")
    allow(ActionController::Base).to receive(:perform_caching).and_return(true)
    own = controller { undef_method :perform_caching }
    expect([1, 2].map { |run| visit_json("/own", own:, books:, run:).last[:run] }).to eq([1, 2])
  end

  it "makes one read for its misses, and one more for former entries" do
    cached("true")
    calls = [false, true].map do |read_former_entries|
      Rails.cache.clear
      with_config(read_former_entries:) { store_calls { visit(books:) } }.count("cache_read_multi")
    end
    expect(calls).to eq([1, 2])
  end

  # ERB shows what the running Rails makes of the same option.
  ["true", "->(book) { book.id.even? }", "{ key: ->(book) { [book.id.even?] } }", "{ expires_in: 60 }"].each do |option|
    it "renders the items, counters and events that Rails does, for #{option}" do
      values = "[book.id, book_counter, book_iteration.size, book_iteration.last?, @run]"
      cached(option, "json.v #{values}")
      ours = observe
      rows = "render(partial: 'book', collection: @books, cached: #{option})"
      deploy("pages/show.json.erb" => "[<%= raw #{rows}.chop %>]",
             "pages/_book.json.erb" => %({"v":<%= raw #{values}.to_json %>},))
      expect(ours).to eq(observe)
    end
  end

  def observe
    pages = []
    sent = events(/render_collection|cache_write/) do
      [[2], [1, 2, 3, 4, 1]].each_with_index { |ids, run| pages << visit(books: ids.map { Book.find(_1) }, run:) }
    end
    collections, writes = sent.partition { |name, _| name == "render_collection" }
    [pages, collections.map { _1.last.slice(:count, :cache_hits) }, writes.map { _1.last[:expires_in] }.uniq]
  end
end
