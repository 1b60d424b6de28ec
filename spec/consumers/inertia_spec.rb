# frozen_string_literal: true

# Our side alone: what inertia-rails is handed. `rake inertia:compat` runs the real one.
RSpec.describe "view_props" do
  before do
    require "props_template/jbuilder"
    inertia = stub_const("InertiaRails", Module.new)
    stub_const("InertiaRails::VERSION", "3.22.0")
    %i[always defer optional merge once].each do |kind|
      inertia.define_singleton_method(kind) { |**options, &value| [kind, options, value.call] }
    end
    ActionController::Renderers.add(:inertia) { |_, options| (@handed << options[:props]) && "" }
  end

  after { ActionController::Renderers.remove(:inertia) }

  let(:ran) { [] }

  def props(component: "Page", **headers, &given)
    handed = []
    respond(handed:, ran:, accept: "text/html") do
      headers.each { |name, value| request.headers["X-Inertia-#{name.to_s.dasherize}"] = value }
      render inertia: component, props: given ? instance_exec(&given) : view_props
    end
    handed.first
  end

  def reload(**options) = props(partial_component: "Page", **options)

  %w[props jbuilder].each do |dialect|
    context "with a #{dialect} view" do
      define_method(:view) { |source| deploy("pages/show.json.#{dialect}" => source, "layouts/application" => "raise") }

      before do
        view(<<~RUBY)
          inertia_props always: :me, optional: :log, defer: { stats: { group: "side" } }, merge: :rows, once: :plans
          @ran << :view
          %i[title me log stats rows plans].each { |key| json.set!(key) { @ran << key; json.a 1; json.b 2 } }
        RUBY
      end

      let(:value) { { "a" => 1, "b" => 2 } }

      it "refuses a special prop that is not spelled as its key is written" do
        view("inertia_props defer: :due_on; json.key_format! camelize: :lower; json.due_on 1")
        expect { props }.to raise_error(ArgumentError, /due_on .* is written as dueOn/)
      end

      it "runs the view once for a full visit, without its optional and deferred props" do
        expect(props).to eq(title: value, me: [:always, {}, value], rows: [:merge, {}, value],
                            plans: [:once, {}, value], log: [:optional, {}, nil],
                            stats: [:defer, { group: "side" }, nil])
        expect(ran).to eq(%i[view title me rows plans])
      end

      it "runs only what a partial reload asks for, and what is always sent" do
        expect(reload(partial_data: "log,title.b"))
          .to eq(title: { "b" => 2 }, me: [:always, {}, value], log: [:optional, {}, value])
        expect(ran).to eq(%i[view title me log])
      end

      it "leaves out what a partial reload excepts, unless it is always sent" do
        expect(reload(partial_except: "me,title,log").keys).to eq(%i[me stats rows plans])
      end

      it "gives a whole page to a partial reload of another component" do
        expect(reload(partial_data: "log", component: "Login")).to eq(props)
      end

      it "skips a once prop that the client has, until it is asked for" do
        expect(props(except_once_props: "plans")).to include(plans: [:once, {}, nil])
        expect(ran).not_to include(:plans)
        expect(reload(except_once_props: "plans", partial_data: "plans")).to include(plans: [:once, {}, value])
      end

      it "writes every key for another consumer" do
        json = Props.render(template: "pages/show", assigns: { ran: }, renderer: PagesController.renderer)
        expect(JSON.parse(json).keys).to eq(%w[title me log stats rows plans])
      end

      it "shares cache entries between visits, and combines kinds on a nested prop" do
        view("inertia_props defer: 'a.c', merge: 'a.c'; json.cache!('k') { json.a { json.b 1; json.c [2] } }")
        first = { a: { "b" => 1, "c" => [:defer, { merge: true }, nil] } }
        second = { a: { "c" => [:defer, { merge: true }, [2]] } }
        expect(Array.new(2) { [props, reload(partial_data: "a.c")] }).to all(eq([first, second]))
      end

      {
        "json.a 1; inertia_props always: :a" => /must come first/,
        "json.a { inertia_props always: :b }" => /must come first/,
        "inertia_props defered: :a" => /Did you mean defer\?/,
        "inertia_props defer: { a: 'side' }" => /defer: takes a Hash with any of group/,
        "inertia_props always: :a, optional: :a" => /both always and optional/,
        "inertia_props merge: :a, defer: 'a.b'" => /a\.b is inside a/,
        "inertia_props defer: 'a.b'; json.a [{ b: 1 }]" => /inside an array/,
        "json.array! [1]" => /must write an object/
      }.each do |source, message|
        it "refuses #{source}" do
          view(source)
          expect { props }.to raise_error(message)
        end
      end
    end
  end

  it "makes deferred and optional props of deferred nodes, from a cache hit too" do
    deploy("pages/show" => <<~RUBY)
      json.cache!("k") { json.a { json.b(with.defer(:auto, group: "side")) { @ran << :b; json.c 1 } } }
      json.d(defer: :auto) { @ran << :d }
      json.e(defer: :manual) { @ran << :e }
    RUBY
    first = { a: { "b" => [:defer, { group: "side" }, {}] }, d: [:defer, {}, {}], e: [:optional, {}, {}] }
    expect([props, props, reload(partial_data: "a.b")]).to eq([first, first, { a: { "b" => { "c" => 1 } } }])
    expect(ran).to eq([:b])
  end

  it "keeps groups out of deferred!" do
    expect(page_json("json.a(with.defer(:auto, group: 'side')) { }; json.defers json.deferred!")[:defers])
      .to eq([{ url: "/page?props_at=a", path: "a", type: "auto" }])
  end

  it "defers the whole array around a deferred node, and says so" do
    deploy("pages/show" => "json.rows([1, 2]) { |id| json.more(defer: :auto) { json.id id } }")
    expect { with_config(strict: true) { props } }.to raise_error(Props::MistakeError, /Defer rows itself/)
    expect(with_config(strict: false) { props }[:rows].first).to eq(:defer)
    expect(reload(partial_data: "rows.0.more")).to eq(rows: [1, 2].map { { "more" => { "id" => _1 } } })
  end

  it "takes another view, locals and other props" do
    deploy("posts/form" => "json.id id")
    expect(props { view_props("posts/form", locals: { id: 1 }).merge("more" => 2) }).to eq(id: 1, more: 2)
  end

  it "refuses a reload past the limits of a choice" do
    deploy("pages/show" => "json.a 1")
    expect { reload(partial_data: "a," * 1001) }.to raise_error(Props::InvalidFieldsError)
  end

  it "names the versions of inertia-rails that it knows" do
    %w[3.18.0 4.0.0].each do |version|
      stub_const("InertiaRails::VERSION", version)
      expect { props }.to raise_error(Props::InertiaVersionError, />= 3.19, < 4, and this application has #{version}/)
    end
    hide_const("InertiaRails")
    expect { props }.to raise_error(Props::InertiaVersionError, /has not loaded that gem/)
  end
end
