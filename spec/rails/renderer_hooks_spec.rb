# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "hooks on Rails' partial renderers" do
  # As decorator gems and tracers do it.
  def hook
    ActionView::PartialRenderer.prepend(Module.new do
      def initialize(lookup, options) = super.tap { @locals.transform_values! { String === _1 ? _1.upcase : _1 } }
    end)
    ActionView::CollectionRenderer.prepend(Module.new do
      def render_collection_with_partial(items, *rest) = I18n.with_locale(:de) { super(items.map(&:upcase), *rest) }
    end)
  end

  def hooked(extension, source)
    deploy("pages/show.json.#{extension}" => source,
           "pages/_word.json.#{extension}" => "json.w word; json.l I18n.locale")
    in_fork do
      before = visit(words: %w[a b])
      hook
      [before, visit(words: %w[a b])].map { JSON.parse(_1) }
    end
  end

  collection = [{ "w" => "A", "l" => "de" }, { "w" => "B", "l" => "de" }]

  %w[props jbuilder].each do |extension|
    it "take effect on a #{extension} partial, from the next document on" do
      expect(hooked(extension, "json.partial! 'pages/word', word: 'a'").pluck("w")).to eq(%w[a A])
    end

    it "take effect around a #{extension} collection" do
      expect(hooked(extension, "json.array! @words, partial: 'pages/word', as: :word").last).to eq(collection)
    end

    it "reach the items of a cached #{extension} collection" do
      source = "json.array! @words, partial: 'pages/word', as: :word, cached: true"
      expect(hooked(extension, source).last.pluck("w")).to eq(%w[A B])
    end
  end

  it "take effect on a partial that is an option, and keep ids" do
    source = "json.a with.partial('pages/word', locals: { word: 'a' }); " \
             "json.b { json.array! @words, with.partial('pages/word').id_key(:size) }"
    expect(hooked("props", source).last)
      .to eq("a" => { "w" => "A", "l" => "en" }, "b" => collection.map { _1.merge("size" => 1) })
  end
end
