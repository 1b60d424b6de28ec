# frozen_string_literal: true

require "timeout"
require "props_template/jbuilder"

RSpec.describe "route stencils", :database do
  before(:context) do
    @routes = ActionDispatch::Routing::RouteSet.new
    @routes.draw do
      resources(:shelves) { resources :items }
      resources :items
      scope("(:locale)", locale: /en|de/) { resources :articles }
      get "/numbers/:id", to: "pages#show", id: /\d+/, as: :number
      get "/words/:id", to: "pages#show", id: /[a-z]+/, as: :word
      get "/files/*path", to: "pages#show", as: :file
      get "/list/:id(/:page)", to: "pages#show", defaults: { page: "1" }, as: :list
      get "/hosted/:id", to: "pages#show", constraints: { subdomain: "api" }, defaults: { format: :xml }, as: :hosted
      get "/730591846/:id", to: "pages#show", as: :marked
      get "/fixed", to: "pages#show", format: false, as: :fixed
      get "/bare", to: "pages#show", as: :bare
      direct(:home) { |item| "https://home.example/#{item.to_param.to_s.size}" }
      resolve("Special") { |item| "/special/#{item.id.to_s.size}" }
    end
  end

  before do
    %w[Item Shelf Special].each do |name|
      stub_const(name, Class.new(ActiveRecord::Base) do
        self.table_name = "books"
        attribute :id, ActiveModel::Type::Value.new

        def self.with(id) = id.nil? ? new : instantiate("id" => id)

        def to_param = id&.to_s

        def inspect = "#<#{self.class} #{id}>"
      end)
    end
  end

  def routed_controller(source, &body)
    routes = @routes
    error = "[$!.class.name, $!.message.gsub(/0x\\h+/, '')]"
    deploy("pages/show" => "json.array!(@rows) { |row| json.a((#{source} rescue #{error})) }")
    controller do
      include routes.url_helpers
      helper routes.url_helpers
      define_method(:_routes) { routes }
      define_singleton_method(:_routes) { routes }
      class_eval(&body) if body
    end
  end

  def routed(source, url: "/own", **assigns, &body)
    own = routed_controller(source, &body)
    same_both_ways { JSON.parse(visit(url, own:, **assigns)).pluck("a") }
  end

  def items(*ids) = ids.map { |id| Item.with(id) }

  ids = [1, 2, 30, 0, -4, 10**20, "1", "abc", "a-b_c", "a b", "a/b", "a.b", "é", "%41", "?#&=", "", nil, "7\n", "en"]
  calls = [
    "item_path(row)", "item_url(row.id)", "item_url(id: row)", "item_path(row, format: :json)",
    "item_path(row, row.id)",
    "edit_shelf_item_url(row, 5)", "shelf_item_path(id: row.id, shelf_id: row)", "items_path(q: row.id, a: 1)",
    "items_path(q: [row.id])", "items_path(q: { r: row.id })", "item_path(1, anchor: row.id)", "item_url(1, port: 81)",
    "item_url(1, host: \"h\#{row.id.to_s.size}.example\")", "item_path(row, params: { q: row.id })", "bare_url",
    "item_path(row, trailing_slash: true)", "item_path(1, format: row.id)", "item_path(row, flag: row.id == 1)",
    "article_path(id: row)", "article_path(row.id, 3)", "article_path(id: 1, locale: row.id)", "number_path(row)",
    "word_path(row)", "file_path(row.id)", "list_path(3, page: row.id)", "list_path(3, row)", "hosted_url(row)",
    "marked_path(row)", "home_url(row)", "url_for(row)", "polymorphic_path(row)", "polymorphic_url(row, q: row.id)",
    "polymorphic_path(row, action: :edit)", "url_for([Shelf.with(2), row])", "polymorphic_url([:edit, row])",
    "url_for(Special.with(row.id))", "url_for(row.id.to_s)", "polymorphic_path([nil, row])", "item_path(*[row])",
    "item_path(row, 'q' => row.id)", "item_path(row, script_name: \"/\#{row.id.to_s.size}\")",
    "row.id == 2 ? article_path('de', row) : article_path(id: row)", "row.id == 2 ? list_path(3, 4) : list_path(3)",
    "items_path((row.id == 2 ? :a : :b) => 1)", "item_path(1, row.id == 2 ? { port: 1, q: 1 } : { port: 1 })",
    "items_path((0..100).to_h { [:\"p\#{_1}\", row.id] })",
    "items_path(q: Class.new(Array) { def to_model = self }[1])",
    "item_path(row.id == 2 ? 'a'.encode('UTF-16LE') : row)", "row.id == 2 ? url_for(row, q: 1) : url_for(row)",
    "row.id == 2 ? polymorphic_path(row, { q: 1 }, 1) : polymorphic_path(row, {})",
    "polymorphic_path(row, row.id == 2 ? nil : {})", "row.id == 2 ? missing_path(row) : item_path(row)",
    "items_path(q: Class.new { def to_param = 'a'; def to_query(_) = 'own=1' }.new)",
    "fixed_path(row)", "items_path(q: row.id == 2 ? 255.chr.force_encoding('UTF-8') : 'a')",
    "items_path(q: ActionController::Parameters.new(a: row.id).permit!)",
    "items_path(q: @seen ? [row.id] : (@seen = row.dup.extend(Comparable)))",
    "item_path(row.id == 2 ? BasicObject.new : row)", "url_for(row.id == 2 ? BasicObject.new : row)",
    "url_for(Class.new(Hash) { def to_model = Item.with(1) }[controller: 'items', action: 'index'])"
  ]

  describe "over generated calls and ids" do
    needs_real_cases 0.9

    calls.product([1, 2]).each do |call, seed|
      it "give what the helper gives for #{call}, with seed #{seed}" do
        random = Random.new(call.sum + seed)
        urls = routed(call, rows: items(*ids.first(3 * (seed - 1)), *ids.shuffle(random:)),
                            url: "https://a.example:444/own")
        count_case(urls.any?(String))
      end
    end
  end

  ["item_path(row)", "edit_shelf_item_url(7, row, q: row.id)", "number_path(row)", "url_for(row)", "bare_url",
   "polymorphic_path([:edit, row])"].each do |call|
    it "ask the router about #{call} only for the first rows" do
      counts = [5, 50].map do |count|
        own = routed_controller(call)
        ruby_calls(:url_options) { visit("/own", own:, rows: items(*1..count)) }
      end
      expect(counts.uniq).to match([be_positive])
    end
  end

  ["data.items.id=7", "a b&c=d+e#f", "é", "", "%41", "\xFF".b, :"a.b"].each do |text|
    it "take #{text.inspect} in a query, and ask the router only for the first rows" do
      own = routed_controller("number_path(row, props_at: @text)")
      counts = [1, 3, 30].map { |rows| ruby_calls(:number_path) { visit("/own", own:, text:, rows: items(*1..rows)) } }
      expect(counts.last).to eq(counts.second)
      expect(routed("number_path(row, props_at: @text)", text:, rows: items(1, 2, 3)).last)
        .to eq("/numbers/3?#{text.to_query("props_at")}")
    end
  end

  it "follow url_options that change inside the view" do
    urls = routed("I18n.with_locale(row.id.odd? ? :en : :de) { article_path(row) }", rows: items(*1..6)) do
      def url_options = super.merge(locale: I18n.locale)
    end
    expect(urls.last(2)).to eq(%w[/en/articles/5 /de/articles/6])
  end

  it "follow a default that answers differently each time" do
    urls = routed("(Thread.current[:n] = row.id) && bare_path(q: 1)", rows: items(*1..4)) do
      def default_url_options = { n: (@n ||= Module.new { def self.to_param = Thread.current[:n].to_s }) }
    end
    expect(urls.last).to eq("/bare?n=4&q=1")
  end

  it "follow the route set's defaults when they change inside the view" do
    urls = routed("_routes.default_url_options[:v] = row.id; item_path(row, q: 1)", rows: items(*1..4))
    expect(urls.last).to eq("/items/4?q=1&v=4")
  ensure
    @routes.default_url_options.clear
  end

  it "follow a request whose script name or host changes inside the view" do
    mount = "request.routes = _routes; request.script_name = '/v' if row.id == 4"
    mounted = routed("#{mount}; item_path(row)", rows: items(*1..4))
    move = "request.env['HTTP_HOST'] = 'b.example'; controller.instance_variable_set(:@_url_options, nil)"
    moved = routed("(#{move}) if row.id == 4; item_url(row)", rows: items(*1..4))
    expect([mounted.last, moved.last]).to eq(%w[/v/items/4 http://b.example/items/4])
  end

  it "are dropped when the first row's real URL differs" do
    last = in_fork do
      ActionDispatch::Journey::Format::Parameter.prepend(Module.new { def escape(value) = super.upcase })
      ["item_path(row)", "shelf_item_path(1, row)"].map { routed(_1, rows: items("a", "b")).last }
    end
    expect(last).to eq(%w[/items/B /shelves/1/items/B])
  end

  def cause_after(call, &)
    causes = "json.__send__(:document!).shortcuts.reasons.map(&:cause)"
    JSON.parse(visit("/own", own: routed_controller("#{call} && #{causes}", &), rows: items(1))).first["a"]
  end

  it "are off on a router whose insides are not known, and say so" do
    allow(Props::Routing).to receive(:route).and_raise(NoMethodError, "moved")
    expect(routed("item_path(row)", rows: items(*1..4)).last).to eq("/items/4")
    expect(cause_after("item_path(row)")).to match([/raised NoMethodError: moved/])
  end

  it "say why a route's helper is called, and say nothing of other helpers" do
    own = Module.new { %i[item_path photo_path].each { |name| define_method(name) { |_| "/own" } } }
    causes = %w[item_path home_url photo_path].map { |name| cause_after("#{name}(row)") { helper own } }
    expect(causes).to match([[/item_path .* is not Rails' own/], [/direct route/], []])
  end

  it "say nothing of a helper that does not exist, nor in a view with no routes" do
    expect(cause_after("(missing_path(row) rescue 1)")).to eq([])
    shortcut = Props::Routes.new(Props::Document.new(nil), Struct.new(:item_path).new)
    expect([shortcut.helper(:item_path), shortcut.reasons]).to eq([nil, []])
  end

  it "leave alone a helper of the same name from other routes" do
    other = ActionDispatch::Routing::RouteSet.new
    other.draw { get "/others/:id", to: "pages#show", as: :item }
    assigns = { own: routed_controller("extend @other; item_path(row)"), other: other.named_routes.path_helpers_module }
    calls = ruby_calls(:item_path) { expect(visit("/own", rows: items(*1..9), **assigns)).to include("/others/9") }
    expect(calls).to eq(9)
  end

  it "leave alone a route that takes its action from the path" do
    route = @routes.named_routes.get(:item)
    allow(route).to receive(:parts).and_return(%i[action]) # Rails deprecates drawing such a route.
    expect(cause_after("item_path(row)")).to match([/does not take its parameters/])
  end

  it "take a class for a class, though every object has to_model" do
    urls = in_fork do
      Object.define_method(:to_model) { Item.with(1) }
      routed("url_for(Item)", rows: items(*1..4))
    end
    expect(urls.uniq).to eq(["/items"])
  end

  it "leave alone a url_for that one view overrides" do
    source = "(def self.url_for(item) = item.id == 4 ? '/four' : super) if row.id == 1; url_for(row)"
    expect(routed(source, rows: items(*1..4)).last).to eq("/four")
  end

  it "leave a patched choice of the helper alone" do
    last = in_fork do
      patch = Module.new { def handle_model_call(view, item) = item.id == 4 ? "/four" : super }
      ActionDispatch::Routing::PolymorphicRoutes::HelperMethodBuilder.prepend(patch)
      routed("url_for(row)", rows: items(*1..4)).last
    end
    expect(last).to eq("/four")
  end

  it "leave an overridden helper alone" do
    override = Module.new { def item_path(item) = item.id == 4 ? "/four" : super }
    %w[item_path(row) url_for(row)].each do |call|
      expect(routed(call, rows: items(*1..4)) { helper override }.last).to eq("/four")
    end
  end

  it "leave an overridden url_for alone" do
    override = Module.new { def url_for(item) = item.id == 4 ? "/four" : super }
    expect(routed("url_for(row)", rows: items(*1..4)) { helper override }.last).to eq("/four")
  end

  it "are off under a patched router" do
    last = in_fork do
      patch = Module.new { def format(parts) = super.sub("/4", "/four") }
      ActionDispatch::Journey::Route.prepend(patch)
      routed("item_path(row)", rows: items(*1..4)).last
    end
    expect(last).to eq("/items/four")
  end

  it "tell the status of a patched router" do
    causes = in_fork do
      ActionDispatch::Journey::Route.prepend(Module.new { def format(_) = "/" })
      shortcut = Props::Routes.new(Props::Document.new(nil), PagesController.new.view_context)
      shortcut.check_router
      shortcut.reasons.map(&:cause)
    end
    expect(causes).to match([/format .* is not Rails' own/])
  end

  it "call each to_param once" do
    rows = items(1, 2, 3, "a b")
    counted = []
    rows.each { |row| row.define_singleton_method(:to_param) { counted.push(id).last.to_s } }
    routed("item_path(row)", rows:)
    expect(counted).to eq([1, 2, 3, "a b"] * 2)
  end

  it "take a record's id, or its own to_param" do
    books = %w[a b c d].map { Book.create!(title: _1) }
    titled = Class.new(Book) { def to_param = title }
    expect(routed("item_path(row)", rows: [*Book.order(:id), Book.new]).first(4)).to eq(books.map { "/items/#{_1.id}" })
    expect(routed("item_path(row)", rows: titled.order(:id).to_a).last).to eq("/items/d")
  end

  it "ask no stock record for its to_param" do
    4.times { Book.create! }
    own = routed_controller("item_path(row)")
    counts = [1, 2, 4].map { |count| ruby_calls(:to_param) { visit("/own", own:, rows: Book.first(count)) } }
    expect(counts.last).to eq(counts.second)
  end

  it "do not hold back a time limit while the application's code runs" do
    limit = Class.new(StandardError)
    ended = []
    own = routed_controller("item_path(row)")
    late = -> { interrupt(limit) }
    own.helper(Module.new { define_method(:optimize_routes_generation?) { late.call.then { ended << true } } })
    visit("/own", own:, rows: items(1))
    expect(ended).to eq([])
  end

  it "say when a parameter or a default keeps the router at work" do
    dotted = cause_after("item_path('a.b')")
    changing = cause_after("item_path(row)") { def default_url_options = { tenant: Object.new } }
    expect([dotted, changing]).to match([[/parameters in its path/], [/default of its URLs/]])
  end
end
