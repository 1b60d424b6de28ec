# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "a .jbuilder view among other code" do
  def view(source, files = {}, **assigns)
    deploy(files.merge("show" => source).transform_keys { "pages/#{_1}.json.jbuilder" })
    visit(**assigns)
  end

  it "gives a key's block the builder" do
    expect(view("json.a { |a| a.b 1 }; json.set!(:c) { |c| c.d 2 }")).to eq('{"a":{"b":1},"c":{"d":2}}')
  end

  it "gives an inline partial its extra locals" do
    expect(view("json.a 1, partial: 'pages/part', as: :n, size: 3", { "_part" => "json.b [n, size]" }))
      .to eq('{"a":{"b":[1,3]}}')
  end

  it "uses a collection's own map and each" do
    rows = Class.new(Array) do
      def map(&) = first(1).map(&)

      def each(&) = last(1).each(&)
    end
    source = "json.a(@rows) { |n| json.n n }; json.b @rows, partial: 'pages/n', as: :n"
    expect(view(source, { "_n" => "json.n n" }, rows: rows[1, 2])).to eq('{"a":[{"n":1}],"b":[{"n":2}]}')
  end

  {
    "super.first(1)" => [{ n: 1 }],
    "super.reverse" => [{ n: 3 }, { n: 1 }],
    "super.reject(&:blank?).sort_by { -_1['n'] } + [nil]" => [{ n: 3 }, { n: 1 }, nil],
    "super() { |n| yield(n).presence&.merge('own_key' => n) }" => [{ n: 1, own_key: 1 }, nil, { n: 3, own_key: 3 }],
    "super.tap { _1.first['n'] = 7 }" => [{ n: 7 }, { n: 3 }],
    "super.grep(Hash).map { { **_1 } }" => [{ n: 1 }, { n: 3 }],
    "[{ rows: super }]" => [{ rows: [{ n: 1 }, {}, { n: 3 }] }]
  }.each do |body, elements|
    it "writes what a collection's own map gives, for #{body}" do
      rows = Class.new(Array) { class_eval("def map = #{body}", __FILE__, __LINE__) } # def map = super.reverse
      source = "json.a { json.array! [0]; json.array!(@rows) { |n| json.n n if n.odd? }; json.child! { json.z 1 } }"
      expect(view(source, rows: rows[1, 2, 3])).to eq({ a: [0, *elements, { z: 1 }] }.to_json)
    end
  end

  it "gives a collection's own map nil for an element that is null" do
    rows = Class.new(Array) { def map = super.compact }
    expect(view("json.array!(@rows) { |n| n.odd? ? json.n(n) : json.null! }", rows: rows[1, 2])).to eq('[{"n":1}]')
  end

  it "shows the last content of a value under a map that only passes the call on" do
    source = "json.array!(@rows) { |n| json.box @box; @box[:n] = n }"
    expect(view(source, rows: SimpleDelegator.new([1, 2]), box: {})).to eq('[{"box":{"n":2}},{"box":{"n":2}}]')
  end

  it "follows a patch to the map of every association", :database do
    Book.create!(title: "a").notes.create!([{ text: "x" }, { text: "y" }])
    pages = in_fork do
      ActiveRecord::Associations::CollectionProxy.prepend(Module.new { def map(&) = super.first(1) })
      Array.new(2) { view("json.array!(@books) { |book| json.notes book.notes, :text }", books: Book.preload(:notes)) }
    end
    expect(pages).to all(eq('[{"notes":[{"text":"x"}]}]'))
  end

  it "caches in a context that is no view of a controller's" do
    controller = PagesController.new.tap { _1.request = ActionDispatch::TestRequest.create }
    contexts = [Struct.new(:controller).new(controller),
                ActionView::Base.with_empty_template_cache.new(controller.lookup_context, {}, controller)]
    pages = contexts.product([1, 2]).map do |context, run|
      json = Props::Jbuilder::Template.new(context)
      json.cache!("menu") { json.run run }
      json.target!
    end
    expect([pages.uniq, stored_keys]).to eq([['{"run":1}'], ["jbuilder/menu"]])
  end

  describe "expires" do
    it "by Jbuilder's key, which holds what Jbuilder can read" do
      source = "json.cache!(['menu', 1], skip_digest: true) { json.run @run }"
      view(source, run: 1)
      expect([Rails.cache.read("jbuilder/views/menu/1"), visit(run: 2)]).to eq([{ "run" => 1 }, '{"run":1}'])
      Rails.cache.delete("jbuilder/views/menu/1")
      expect(visit(run: 3)).to eq('{"run":3}')
    end

    it "by a pattern over Jbuilder's keys" do
      view("json.cache!('menu') { json.run @run }", run: 1)
      Rails.cache.delete_matched(%r{\Ajbuilder/views/pages/show:\h+/menu\z})
      expect(visit(run: 2)).to eq('{"run":2}')
    end

    it "by a key that the application's own cache_fragment_name spells" do
      deploy("pages/show.json.jbuilder" => "json.cache!('menu') { json.run @run }")
      own = controller { helper(Module.new { def cache_fragment_name(name, **) = ["own", name] }) }
      visit("/own", own:, run: 1)
      expect(Rails.cache.read("jbuilder/views/own/menu")).to eq("run" => 1)
      Rails.cache.delete("jbuilder/views/own/menu")
      expect(visit("/own", own:, run: 2)).to eq('{"run":2}')
    end

    it "with the application's own cache_fragment_name" do
      deploy("pages/show.json.jbuilder" => "json.cache!('menu') { json.run @run }")
      own = controller { helper(Module.new { def cache_fragment_name(name, **) = super([@account, name]) }) }
      pages = [[1, 1], [2, 2], [1, 3]].map { |account, run| visit("/own", own:, account:, run:) }
      expect(pages).to eq(['{"run":1}', '{"run":2}', '{"run":1}'])
    end
  end

  it "reads what Jbuilder stored under a key with no digest" do
    Rails.cache.write("jbuilder/views/menu", { "at" => Time.utc(2025), list: [1] })
    expect(view("json.cache!('menu', skip_digest: true) { json.run 1 }"))
      .to eq('{"at":"2025-01-01T00:00:00.000Z","list":[1]}')
  end

  it "moves an entry of the first format that had no digest" do
    Rails.cache.write("props_rs/jbuilder/v1//views/menu", "{\t\"run\":1}")
    expect(view("json.cache!('menu', skip_digest: true) { json.run 2 }")).to eq('{"run":1}')
    expect(stored_keys.index_with { Rails.cache.read(_1) }).to eq("jbuilder/views/menu" => { "run" => 1 })
  end

  it "lets a time limit end a long repair" do
    json = Props::Jbuilder::Template.new
    1_000_000.times { |n| json.set!(:a) { json.set!(n % 500_000, n) } }
    expect { Timeout.timeout(0.001) { json.__send__(:_finish) } }.to raise_error(Timeout::Error)
  end
end
