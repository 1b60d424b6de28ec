# frozen_string_literal: true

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
      definitions = Props::Types::Catalog.new.view("pages/show")
      { seed:, files:, definitions:, documents: settings.filter_map { document(_1) } }
    end
  end

  def document(assigns)
    [JSON.parse(visit(**assigns), allow_duplicate_key: true)]
  rescue ActionView::Template::Error
    nil
  end

  def expect_valid(views)
    wrong = wrong_among(views)
    expect(wrong).to be_empty, "#{wrong.size} schemas are wrong. The shortest:\n#{wrong.min_by(&:size)}"
    expect(views.count { _1[:documents].any? }).to be > views.size / 3
  end

  def wrong_among(views)
    pairs = views.map { [Props::Types::JsonSchema.document(_1[:definitions].last), _1[:documents].map(&:first)] }
    views.zip(validity(pairs)).filter_map do |view, verdicts|
      index = verdicts.index(false) or next
      ["seed #{view[:seed]}", *view[:files].to_a.flatten, view[:documents][index].to_json].join("\n")
    end
  end

  def typed_share(views)
    counts = views.map { Props::Types::Census.new(_1[:definitions]) }
    1 - counts.sum { _1.unknown.size }.fdiv(counts.sum(&:total))
  end

  %i[props jbuilder].each do |dialect|
    it "take each document of a #{dialect} view over records, and know most of its values" do
      settings = crews.first.sailors.ids.product([true, false]).map { |id, flag| { id:, flag: } }
      views = tried(settings + settings.take(1)) { TypedGenerator.new(_1, dialect).files }
      expect_valid(views)
      expect(typed_share(views)).to be > 0.8
    end
  end

  it "take each document of a Jbuilder view whose keys repeat and merge" do
    expect_valid(tried([{ items: JbuilderGenerator::ITEMS }] * 2) { JbuilderGenerator.new(_1).files })
  end
end
