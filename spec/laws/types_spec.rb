# frozen_string_literal: true

require_relative "../support/code_generator"
require_relative "../support/jbuilder_generator"
require_relative "../support/typed_generator"
require_relative "../support/typing"

RSpec.describe "the types of generated views", :database do
  include Typing

  let(:seeds) { ENV.fetch("FIRST_SEED", 1).to_i.then { _1...(_1 + ENV.fetch("SEEDS", 25).to_i) } }

  # The block gives the files of a seed. Each view is rendered with each of +settings+, unless that raises.
  def tried(settings)
    seeds.map do |seed|
      Rails.cache.clear
      deploy(files = yield(seed))
      { seed:, files:, **type_of("pages/show"), documents: settings.filter_map { document(_1) }.map(&:first) }
    end
  end

  def document(assigns)
    [JSON.parse(visit(**assigns), allow_duplicate_key: true)]
  rescue ActionView::Template::Error
    nil
  end

  def of_code(seed, files, urls)
    { seed:, files:, documents: documents_at(urls) + as_subclass { documents_at(urls) }, **type_of("ships/show") }
  end

  def type_of(name)
    definitions = Props::Types::Catalog.new.view(name)
    census = Props::Types::Census.new(definitions)
    { schema: Props::Types::JsonSchema.document(definitions.last), unknown: census.unknown.size, total: census.total }
  end

  def documents_at(urls)
    urls.filter_map do |url|
      response = respond(url)
      read(response).then { JSON.parse(_1) if response.first == 200 }
    rescue NoMethodError, TypeError, ArgumentError
      nil # Generated code may call what nil lacks.
    end
  end

  def as_subclass
    Sailor.connection.begin_transaction
    Sailor.update_all(type: "Tug")
    yield
  ensure
    Sailor.connection.rollback_transaction
  end

  # Each view has its +schema+ and its +documents+.
  def expect_valid(views)
    verdicts = validity(views.map { _1.values_at(:schema, :documents) })
    wrong = views.zip(verdicts).filter_map { |view, valid| valid.index(false)&.then { evidence(view, _1) } }
    expect(wrong).to be_empty, "#{wrong.size} schemas are wrong. The shortest:\n#{wrong.min_by(&:size)}"
    expect(views.count { _1[:documents].any? }).to be > views.size / 3
  end

  def evidence(view, index)
    ["seed #{view[:seed]}", *view[:files].to_a.flatten, view[:documents][index].to_json].join("\n")
  end

  def typed_share(views) = 1 - views.sum { _1[:unknown] }.fdiv(views.sum { _1[:total] })

  %i[props jbuilder].each do |dialect|
    it "take each document of a #{dialect} view over records, and know most of its values" do
      settings = crews.first.sailors.ids.product([true, false]).map { |id, flag| { id:, flag: } }
      views = tried(settings + settings.take(1)) { TypedGenerator.new(_1, dialect).files }
      expect_valid(views)
      expect(typed_share(views)).to be > 0.8
    end
  end

  it "take each document of a view over generated models, presenters, helpers and actions" do
    urls = crews.first.sailors.ids.product(["", "?flag=1"]).map { |id, query| "/ships/#{id}#{query}" }
    views = seeds.map { |seed| in_application(files = CodeGenerator.new(seed).files) { of_code(seed, files, urls) } }
    expect_valid(views)
    expect(typed_share(views)).to be > 1 / 3r
  end

  it "take each document of a Jbuilder view whose keys repeat and merge" do
    expect_valid(tried([{ items: JbuilderGenerator::ITEMS }] * 2) { JbuilderGenerator.new(_1).files })
  end
end
