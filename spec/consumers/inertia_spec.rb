# frozen_string_literal: true

# Our side alone: what inertia-rails is handed. `rake inertia:compat` runs the real one.
RSpec.describe "view_props" do
  before do
    require "props_template/jbuilder"
    inertia = stub_const("InertiaRails", Module.new)
    stub_const("InertiaRails::VERSION", "3.22.0")
    plain = method(:plain)
    %i[always defer optional merge once].each do |kind|
      inertia.define_singleton_method(kind) { |**options, &value| [kind, options, plain.call(value)] }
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
    plain(handed.first)
  end

  def plain(prop)
    return :skipped if Props::InertiaProps::SKIPPED.equal?(prop)

    prop.is_a?(Proc) ? outcome(&prop) : prop.try(:transform_values) { plain(_1) } || prop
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
                            plans: [:once, {}, value], log: [:optional, {}, :skipped],
                            stats: [:defer, { group: "side" }, :skipped])
        expect(ran).to eq(%i[view title me rows plans])
      end

      it "runs only what a partial reload asks for, and what is always sent" do
        expect(reload(partial_data: "log.a,title.b"))
          .to eq(title: { "a" => :skipped, "b" => 2 }, me: [:always, {}, value], log: [:optional, {}, value],
                 stats: [:defer, { group: "side" }, :skipped], rows: [:merge, {}, :skipped],
                 plans: [:once, {}, :skipped])
        expect(ran).to eq(%i[view title me log])
      end

      it "skips what a partial reload excepts, unless it is always sent" do
        expect(reload(partial_except: "me,title,log,plans.a")).to include(title: :skipped, plans: [:once, {}, value])
        expect(ran).to eq(%i[view me stats rows plans])
      end

      it "skips nothing inside an array or a value, and takes no path for a wildcard" do
        view("json.rows([1]) { |id| json.id id; json.n 2 }; json.me({ a: 1, b: 2 }); json.set! 'v1.2', 3; json.z 4")
        expect(reload(partial_data: "rows.id,me.a,v1.2,*"))
          .to eq(rows: [{ "id" => 1, "n" => 2 }], me: value, "v1.2": 3, z: :skipped)
      end

      it "gives a lazy prop that is empty or nil, and none for a key that the view never sets" do
        view(<<~RUBY)
          inertia_props defer: %w[a b.c d], optional: :e
          json.ignore_nil!
          json.a nil
          json.b { json.c {} }
          json.d 1 if @other
          json.e { #{if dialect == "props"
                       "json.array! {"
                     end} [].each { json.child! { json.id 1 } } #{"}" if dialect == "props"} }
        RUBY
        expect(reload(partial_data: "a,b,d,e"))
          .to eq(a: [:defer, {}, nil], b: { "c" => [:defer, {}, {}] }, e: [:optional, {}, []])
        expect(props.keys).to match_array(%i[a b e])
      end

      it "hands inertia-rails the error of a prop that it is to rescue, and of no other" do
        view(<<~RUBY)
          inertia_props defer: { a: { rescue: true }, b: {} }
          json.a { json.x 1; json.y { raise "down" } }
          json.b { raise "lost" }
          json.c 1
        RUBY
        expect(reload(partial_data: "a,c")).to include(a: [:defer, { rescue: true }, [RuntimeError, "down"]], c: 1)
        expect { reload(partial_data: "b") }.to raise_error(/lost/)
      end

      it "hands inertia-rails the error of a collection that fails to load", :database do
        view("inertia_props defer: { a: { rescue: true } }; json.a(Book.where('nope = 1')) { |book| json.id book.id }")
        expect(reload(partial_data: "a")[:a]).to match([:defer, { rescue: true }, [anything, /nope/]])
      end

      it "gives a whole page to a partial reload of another component" do
        expect(reload(partial_data: "log", component: "Login")).to eq(props)
      end

      it "skips a once prop that the client has, until it is asked for" do
        expect(props(except_once_props: "plans")).to include(plans: [:once, {}, :skipped])
        expect(ran).not_to include(:plans)
        expect(reload(except_once_props: "plans", partial_data: "plans")).to include(plans: [:once, {}, value])
      end

      it "writes every key for another consumer" do
        json = Props.render(template: "pages/show", assigns: { ran: }, renderer: PagesController.renderer)
        expect(JSON.parse(json).keys).to eq(%w[title me log stats rows plans])
      end

      it "shares cache entries between visits, and combines kinds on a nested prop" do
        view("inertia_props defer: 'a.c', merge: 'a.c'; json.cache!('k') { json.a { json.b 1; json.c [2] } }")
        expect(Array.new(2) { [props[:a], reload(partial_data: "a.c")[:a]] })
          .to all(match([include("b" => 1, "c" => [:defer, { merge: true }, anything]),
                         include("c" => [:defer, { merge: true }, [2]])]))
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
    whole = { a: { "b" => [:defer, {}, { "c" => 1 }] }, d: :skipped, e: :skipped }
    expect([props, props, reload(partial_data: "a.b.nothing")]).to eq([first, first, whole])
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
    expect(reload(partial_data: "rows")).to eq(rows: [1, 2].map { { "more" => { "id" => _1 } } })
  end

  it "takes another view, locals and other props" do
    deploy("posts/form" => "json.id id")
    expect(props { view_props("posts/form", locals: { id: 1 }).merge("more" => 2) }).to eq(id: 1, more: 2)
  end

  it "takes any header, as inertia-rails does" do
    deploy("pages/show" => "json.a 1; json.b 2; json.set! 'é', 3")
    expect(reload(partial_data: "a,b,é," * 9000, partial_except: " b,é,\xFF".b)).to eq(a: 1, b: 2, é: 3)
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
