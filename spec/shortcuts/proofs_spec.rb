# frozen_string_literal: true

require "props_template/jbuilder"

# The first defence is blinded here, so that only the comparison with the view's own call is left.
RSpec.describe "the proof of a shortcut", :database do
  def blinded(line, rows)
    in_fork do
      Props::Originals.define_singleton_method(:include?) { |*| true }
      Rails.application.routes.draw { get("/page", to: "pages#show") && resources(:books, path: "b") }
      model = stub_const("Book", Class.new(ActiveRecord::Base) { has_many :notes })
      yield model
      deploy("pages/show" => "json.array!(@books) { |book| #{line} }")
      requests = [false, true, true].map { |shortcuts| request(model, rows, shortcuts) }
      [requests.map(&:first), requests.map(&:last).join]
    end
  end

  def request(model, rows, shortcuts)
    Rails.cache.clear
    body = nil
    log = warnings { body = with_config(shortcuts:) { visit(books: model.order(:id).limit(rows).preload(:notes)) } }
    [[body, stored_keys], log]
  end

  before { 30.times { |n| Book.create!(title: ("Title #{n}" unless n == 1)).notes.create!(text: "t") } }

  patch = ->(type, name, &body) { type.prepend(Module.new { define_method(name, &body) }) }

  {
    "json.a book.title" => ->(_) { patch.call(ActiveModel::Type::String, :deserialize) { |text| text&.upcase } },
    "json.extract! book, :created_at" => ->(_) { patch.call(ActiveSupport::TimeWithZone, :as_json) { |*| to_i } },
    "json.a book.created_at.to_i" => ->(_) { patch.call(ActiveSupport::TimeWithZone, :to_i) { 7 } },
    "json.a book_path(book)" => ->(model) { model.to_param(:title) },
    "json.a url_for(book)" => ->(model) { model.to_param(:title) },
    "json.a books_path(q: 'a b')" => ->(_) { patch.call(String, :to_query) { |key| "#{key}=#{tr(" ", "_")}" } },
    "json.a book.notes.map { |note| json.ignore_nil!(false) || note.text }" =>
      ->(_) { patch.call(ActiveRecord::Associations::CollectionProxy, :records) { [] } },
    "json.cache!(book) { json.a 1 }" => ->(model) { patch.call(model, :cache_version) { "own" } }
  }.to_a.product([1, 3, 30]).each do |(line, change), rows|
    it "writes the plain answer for #{line} at #{rows} rows, and says so once" do
      answers, log = blinded(line, rows, &change)
      expect(answers.uniq.size).to eq(1)
      expect(log.scan("gave another answer").size).to eq(1)
    end
  end

  it "does not take a NULL as proof" do
    Book.order(:id).first.update!(title: nil)
    answers, = blinded("json.a book.title", 3) { patch.call(ActiveModel::Type::String, :deserialize) { _1&.+("!") } }
    expect(answers.uniq.size).to eq(1)
  end

  it "sees the router change a to_param that it cannot call itself" do
    answers, log = blinded("json.a book_path(book)", 3) do |model|
      model.define_method(:to_param) { "b#{id}" }
      patch.call(ActionDispatch::Journey::Format::Parameter, :escape) { |text| text.to_s.upcase }
    end
    expect([answers.uniq.size, log]).to match([1, /book_path now takes the plain way/])
  end
end
