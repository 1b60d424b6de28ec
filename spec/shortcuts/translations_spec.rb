# frozen_string_literal: true

RSpec.describe "remembered translations" do
  around do |example|
    before = I18n.backend
    I18n.backend = I18n::Backend::Simple.new
    example.run
  ensure
    I18n.backend = before
  end

  def store
    count = 0
    I18n.backend.store_translations(:en, word: "Book", own: "<b>", own_html: "<b>", link: :word, open: "%<x>s 5%%",
                                         list: %w[a b], next: ->(*, **) { (count += 1).to_s }, only_en: "English",
                                         pages: { show: { name: "Show" }, part: { name: "Part" } })
    I18n.backend.store_translations(:de, word: "Buch")
  end

  def lookups(&)
    calls = 0
    TracePoint.new(:call) { calls += 1 if _1.callee_id == :lookup && I18n.backend.equal?(_1.self) }.enable(&)
    calls
  end

  def translated(line, partials = {})
    same_both_ways do
      store
      JSON.parse(page("json.array!(1..4) { |n| #{line} }", partials)).map(&:values)
    end
  end

  ["t(:word)", "t('word')", "translate 'word'", "I18n.t('word')", "t('.name')", "I18n.t('.word')", "t('own_html')",
   "t('own_html').html_safe?", "t('link')", "t('open')", "t('list')", "t('next')", "t('missing')", "t(nil)",
   "t(%w[word own])", "t(*['word'])", "t('word') << n.to_s", "t('word').frozen?", "t('pages.show')",
   "t(*['open'], x: n)", "(t(*['word', 2]) rescue $!.message)",
   "t('word', **{ locale: :de })", "I18n.t('list').equal?(I18n.t('list'))",
   "(I18n.t('word'.encode('UTF-16LE')) rescue $!.message)",
   "t(n.odd? ? 'word' : 'own', scope: [])", "(t('word'.encode('UTF-16LE')) rescue $!.message)"].each do |call|
    it("give what #{call} gives") { expect(translated("json.a(#{call})").size).to eq(4) }
  end

  it "remember a bounded number of keys" do
    count = stub_const("Props::Translator::CAPACITY", 20) + 10
    I18n.backend.store_translations(:en, (1..count).to_h { ["k#{_1}", "text"] })
    source = "json.array!(@numbers) { |n| json.a I18n.t(\"k\#{n}\") }"
    page(source, numbers: [*1..count])
    expect(lookups { visit(numbers: [*1..count]) }).to eq(10)
  end

  it "ask I18n once for a plain text" do
    store
    ["t('word')", "I18n.t(:word)", "t('.name')"].each do |call|
      deploy("pages/show" => "json.array!(1..20) { json.a #{call} }")
      expect(Array.new(2) { lookups { visit } }).to match([be_between(1, 19), 0])
    end
  end

  it "follow the locale" do
    source = "I18n.with_locale(n.odd? ? :en : :de) { json.a t('word'); json.b t('only_en').size }"
    expect(translated(source).map(&:first)).to eq(%w[Book Buch Book Buch])
  end

  it "keep a relative key to its partial" do
    expect(translated("json.a t('.name'); json.partial! 'pages/part'", "_part" => "json.b t('.name')").uniq)
      .to eq([%w[Show Part]])
  end

  it "see a text that is stored inside the view" do
    expect(translated("I18n.backend.store_translations(:en, word: 'New') if n == 3; json.a t('word')").flatten)
      .to eq(%w[Book Book New New])
  end

  it "see a backend that is replaced inside the view" do
    other = "I18n::Backend::Simple.new.tap { _1.store_translations(:en, word: 'Other') }"
    expect(translated("I18n.backend = #{other} if n == 3; json.a t('word')").flatten).to eq(%w[Book Book Other Other])
  end

  it "are off for another backend, and say so" do
    I18n.backend = I18n::Backend::Chain.new(I18n.backend)
    store
    expect(reasons_of("json.a t('word')")).to eq(["t: I18n's backend is I18n::Backend::Chain"])
  end

  loud = lambda do |name|
    Module.new { define_method(name) { |*given, **options| "#{super(*given, **options)}#{Thread.current[:mark]}" } }
  end

  {
    "the helper" => -> { ActionView::Base.prepend(loud[:t]) },
    "I18n" => -> { I18n.singleton_class.prepend(loud[:translate]) },
    "the backend" => -> { I18n.backend.extend(loud[:lookup]) }
  }.each do |subject, patch|
    it "are off when #{subject} is overridden" do
      source = "Thread.current[:mark] = ('!' if n == 4); json.a t('word')"
      expect(in_fork { patch.call && translated(source).last }).to eq(["Book!"])
    end
  end

  it "stay on under fallbacks, which Rails turns on in production" do
    counts = in_fork do
      I18n::Backend::Simple.include(I18n::Backend::Fallbacks)
      I18n.fallbacks = I18n::Locale::Fallbacks.new(:en)
      texts = translated("I18n.with_locale(:de) { json.a t('word'); json.b t('only_en') }").uniq
      [texts, *Array.new(2) { lookups { page("json.array!(1..9) { json.a t('word') }") } < 9 }]
    end
    expect(counts).to eq([[%w[Buch English]], true, true])
  end
end
