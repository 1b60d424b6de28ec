# frozen_string_literal: true

require_relative "../support/own_process"

RSpec.describe "when a change to a method takes effect", :database do
  include OwnProcess

  # Each step is followed by one document.
  def pages(*steps, env:, reloading: false)
    view = <<~RUBY
      json.array!(Book.preload(:notes)) do |book|
        json.extract! book, :title, :created_at
        json.url book_path(book)
        json.notes book.notes.size
      end
    RUBY
    settings = { reloading:, variables: { "RAILS_ENV" => env } }
    own_process({ "show.json.props" => view }, <<~RUBY, **settings).map { JSON.parse(_1).first }
      # The clock stands still unless a step moves it.
      $now = 0.0
      Process.singleton_class.prepend(Module.new do
        def clock_gettime(*) = caller_locations(1, 1).first.path.end_with?("/stamp.rb") ? $now : super
      end)
      4.times { get("show") }
      #{steps.map { "#{_1}\nsay get('show')" }.join("\n")}
    RUBY
  end

  patch = "ActiveSupport::TimeWithZone.prepend(Module.new { def as_json(*) = 'patched' })"

  it "is the next document for the application's own classes, in production too" do
    changes = ["Book.define_method(:title) { 'own' }", "Book.remove_method(:title)",
               "Book.include(Module.new { def _read_attribute(name) = name == 'title' ? 'below' : super })",
               "Book.define_method(:to_param) { 'slug' }",
               "PagesController.view_context_class.include(Module.new { def book_path(_) = '/own' })"]
    expect(pages(*changes, env: "production").map { _1.values_at("title", "url") })
      .to eq([%w[own /books/1], %w[One /books/1], %w[below /books/1], %w[below /books/slug], %w[below /own]])
  end

  it "is the next document for the relations of one of its models, in production too" do
    change = "Note.const_get(:GeneratedRelationMethods).define_method(:size) { -1 }"
    expect(pages(change, env: "production").pluck("notes")).to eq([-1])
  end

  [{ env: "development" }, { env: "test" }, { env: "production", reloading: true }].each do |settings|
    it "is the next document for a patch to Rails, with #{settings}" do
      expect(pages(patch, **settings).pluck("created_at")).to eq(["patched"])
    end
  end

  it "is within a second for a patch to Rails in production" do
    expect(pages(patch, "$now += 1", env: "production").pluck("created_at")).to match([/\A2025/, "patched"])
  end

  it "is the next document for a patch in a file that is loaded in production" do
    loading = "File.write('patch.rb', #{patch.inspect}); require './patch'"
    expect(pages(loading, env: "production").pluck("created_at")).to eq(["patched"])
  end
end
