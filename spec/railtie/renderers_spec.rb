# frozen_string_literal: true

require "action_mailer"

RSpec.describe "beside other renderers" do
  let(:legacy) { { "_legacy.json.erb" => %({ "b": <%= 1 + 1 %>, "c": "<" }\n), "_list.json.erb" => "[1]" } }

  it "keeps a document that an HTML partial renders out of the outer one" do
    files = { "_card.html.erb" => "<%= raw render(partial: 'inner', formats: :json).strip %>",
              "_inner" => "json.secret 1" }
    expect(page_json("json.html render(partial: 'card', formats: :html); json.z 1",
                     files)).to eq(html: '{"secret":1}', z: 1)
  end

  it "writes in place for a render straight from a props view" do
    expect(page("json.a { render 'inner' }", { "_inner" => "json.b 1" })).to eq('{"a":{"b":1}}')
  end

  {
    "json.a 1; json.partial! partial: 'legacy'; json.d 3" => { a: 1, b: 2, c: "<", d: 3 },
    "json.partial! 'legacy'" => { b: 2, c: "<" },
    "json.partial! partial: 'legacy', formats: :json" => { b: 2, c: "<" },
    "json.a with.partial('list').cache('k')" => { a: [1] },
    "json.array! [{id: 1}, {id: 2}], with.partial('legacy').id_key(:id)" => [1, 2].map { { b: 2, c: "<", id: _1 } }
  }.each do |source, data|
    it "embeds another handler's JSON in #{source}" do
      body = page(source, legacy)
      expect(JSON.parse(body, symbolize_names: true)).to eq(data)
      expect(body).not_to include("<")
      expect(visit).to eq(body)
    end
  end

  it "prefers a props partial" do
    expect(page("json.partial! 'legacy'", legacy.merge("_legacy" => "json.new true"))).to eq('{"new":true}')
  end

  it "names the file whose output is not JSON" do
    expect { page("json.a with.partial('bad')", { "_bad.json.erb" => '{"a":1},"admin":true' }) }
      .to raise_in_template(ArgumentError, /_bad.json.erb.*not one JSON value/)
  end

  it "puts another handler's view or partial inside a props layout, streamed or not" do
    deploy("layouts/pages" => "json.data { yield json }", "pages/show.json.erb" => '{"b":2}',
           "layouts/_wrap" => "json.data { yield }", "pages/_part.json.erb" => '{"b":2}')
    bodies = [visit, visit { render stream: true }, visit { render partial: "part", layout: "wrap" }]
    expect(bodies).to all(eq('{"data":{"b":2}}'))
  end

  it "gives an old layout the view's path" do
    deploy("layouts/pages" => "json.id local_assigns[:virtual_path_of_template]; json.data { yield json }",
           "pages/show" => "")
    expect(visit).to eq('{"id":"pages/show","data":{}}')
  end

  it "finds partials in the view's own format first, and then in JSON" do
    Mime::Type.register("application/geo+json", :geojson) unless Mime[:geojson]
    deploy("pages/show.geojson.props" => "json.a with.partial('a'); json.b with.partial('b')",
           "pages/_a.geojson.props" => "json.x 1", "pages/_a" => "json.x 0", "pages/_b" => "json.x 2")
    expect(visit(accept: "application/geo+json")).to eq('{"a":{"x":1},"b":{"x":2}}')
  end

  it "gives an API-only controller the layout that it asks for, and no other" do
    deploy("layouts/api" => "json.data { yield json }", "api/show" => "json.a 1")
    expect([visit("/api"), visit("/api") { render layout: "api" }]).to eq(['{"a":1}', '{"data":{"a":1}}'])
  end

  it "defers and caches in a mailer" do
    deploy("pages/show" => "json.a(defer: :auto) {}; json.b(cache: 'k') { json.c 1 }; json.url json.deferred![0][:url]")
    mailer = stub_const("ReportMailer", Class.new(ActionMailer::Base))
    mailer.view_paths = PagesController.view_paths
    mailer.perform_caching = true
    expect(Array.new(2) { mailer.new.render_to_string(template: "pages/show", formats: :json).chomp })
      .to all(eq('{"a":{},"b":{"c":1},"url":"/?props_at=a"}'))
  end
end
