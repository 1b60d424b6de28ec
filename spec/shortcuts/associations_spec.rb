# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "loaded associations", :database do
  before { %w[a b c].each { |title| Book.create!(title:).then { |book| 2.times { book.notes.create!(text: title) } } } }

  def model(&) = stub_const("Own", Class.new(ActiveRecord::Base) { self.table_name = "books" }).tap { _1.class_eval(&) }

  def loaded(type = Book) = type.order(:id).preload(:notes).to_a

  def walked(line = "json.notes(book.notes) { |note| json.text note.text }", &books)
    in_both_dialects({ show: "json.array!(@books.call) { |book| #{line} }" }, books:) do |request|
      same_both_ways { JSON.parse(request.call).map { |book| book["notes"].pluck("text").join } }
    end
  end

  ["json.notes(book.notes) { |note| json.text note.text }", "json.notes book.notes, :text",
   "json.notes { json.array! book.notes, :text }", "json.set! :notes, book.notes, :text",
   "json.notes(book.notes.map { |note| json.id 1 if false; { text: note.text } })"].each do |line|
    it "make no proxy after the first for #{line}" do
      expect(walked(line) { loaded }).to all(eq(%w[aa bb cc]))
      books = loaded
      expect(ruby_calls(:reset_scope) { page("json.array!(@books) { |book| #{line} }", books:) }).to eq(0)
    end
  end

  %w[size length any? empty?].each do |question|
    it "answer #{question} with no proxy" do
      Book.create!
      source = "json.array!(@books) { |book| json.a book.notes.#{question} }"
      same_both_ways { page(source, books: loaded + Book.all.to_a) }
      books = loaded
      expect(ruby_calls(:reset_scope) { page(source, books:) }).to eq(0)
    end
  end

  it "use an extension's own size" do
    own = model { has_many(:notes, foreign_key: :book_id) { def size = 7 } }
    expect(page("json.array!(@books) { |book| json.a book.notes.size }", books: loaded(own))).not_to include("2")
  end

  it "keep built, removed and unloaded members, and their queries" do
    answers = walked do
      books = loaded + loaded
      books[1].association(:notes).build(text: "!")
      books[2].association(:notes).target.pop
      books[3].association(:notes).reset
      books
    end
    expect(answers).to all(eq(%w[aa bb! c aa bb cc]))
  end

  it "call a reader that the class or one record overrides" do
    own = model { has_many :notes, foreign_key: :book_id }
    own.define_method(:notes) { super().to_a.first(1) }
    expect(walked { loaded(own) }).to all(eq(%w[a b c]))
    expect(walked { loaded.tap { _1.last.define_singleton_method(:notes) { [] } } }).to all(eq(["aa", "bb", ""]))
  end

  it "call a method that is no association" do
    own = model { def notes = Note.where(book_id: id).to_a }
    expect(walked { own.order(:id).to_a }).to all(eq(%w[aa bb cc]))
  end

  it "lose no query of a scope when the first owner has its proxy already" do
    own = model { has_many :notes, -> { where(id: Note.pluck(:id)) }, foreign_key: :book_id }
    expect(walked { loaded(own).tap { _1.first.notes } }).to all(eq(%w[aa bb cc]))
  end

  it "call a patched reader of Rails' association" do
    answers = in_fork do
      patch = Module.new { def reader = owner.title == "c" ? [] : super }
      ActiveRecord::Associations::HasManyAssociation.prepend(patch)
      books = Array.new(4) { loaded }
      walked { books.pop }
    end
    expect(answers).to all(eq(["aa", "bb", ""]))
  end

  it "use an extension's own map, as Jbuilder does" do
    own = model { has_many(:notes, foreign_key: :book_id) { def map(&) = to_a.first(1).map(&) } }
    expect(walked { loaded(own) }.last).to eq(%w[a b c])
  end

  it "lose no query of a scope" do
    own = model { has_many :notes, -> { where(id: Note.pluck(:id)) }, foreign_key: :book_id }
    expect(walked { loaded(own) }).to all(eq(%w[aa bb cc]))
  end

  it "run a scope that takes its owner for each owner" do
    own = model { has_many :notes, ->(book) { book.title == "c" ? where(id: Note.ids) : all }, foreign_key: :book_id }
    expect(walked { own.order(:id).each { _1.association(:notes).load_target } }).to all(eq(%w[aa bb cc]))
  end

  it "load again what has become stale" do
    stub_const("Remark", Class.new(Note)).class_eval do
      belongs_to :book
      has_many :notes, through: :book
    end
    first = Book.order(:id).first.id
    answers = walked { Remark.order(:id).preload(:notes).to_a.tap { _1.last.book_id = first } }
    expect(answers).to all(eq(%w[aa aa bb bb cc aa]))
  end

  it "say why a reader is called, unless its association was never loaded" do
    own = model { has_many :notes, ->(_book) { all }, foreign_key: :book_id }
    source = "json.array!(@books) { |book| json.notes book.notes, :text }"
    books = own.all.each { |book| book.association(:notes).load_target }
    expect(reasons_of(source, books:)).to eq(["Own#notes: its scope takes the owner"])
    expect(reasons_of(source, books: own.all)).to be_empty
  end

  it "are checked for the status with no record" do
    own = model { has_many :notes, ->(_book) { all }, foreign_key: :book_id }
    shortcut = Props::Associations.new.tap { _1.check(own) }
    expect(shortcut.reasons.map(&:cause)).to eq(["its scope takes the owner"])
  end

  it "leave a belongs_to to its reader" do
    stub_const("Remark", Class.new(Note)).belongs_to :book
    remarks = Remark.preload(:book).to_a
    source = "json.array!(@remarks) { |remark| json.book remark.book, :title }"
    expect(ruby_calls(:book) { page(source, remarks:) }).to eq(remarks.size)
  end

  it "give Jbuilder's array! a copy, which a later record does not join" do
    source = "json.array!(@books) { |book| json.notes { json.array! book.notes }; book.notes.build }"
    deploy("pages/show.json.jbuilder" => source)
    expect(same_both_ways { JSON.parse(visit(books: loaded)).map { _1["notes"].size } }).to eq([2, 2, 2])
  end

  it "let Rails report each use of a deprecated one", if: Rails.gem_version >= Gem::Version.new("8.1") do
    own = model { has_many :notes, foreign_key: :book_id, deprecated: true }
    books = loaded(own)
    expect(ruby_calls(:notes) { page("json.array!(@books) { |book| json.a book.notes.size }", books:) }).to eq(3)
  end
end
