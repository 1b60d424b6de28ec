# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "a layout that caches its view, under a choice of fields" do
  layouts = { "props" => "json.data(cache: 'k') { yield json }",
              "jbuilder" => "json.cache!('k') { json.data JSON.parse(yield) }" }

  %w[props jbuilder].product(layouts.keys) do |view, layout|
    it "neither stores nor reads that entry, with a #{view} view and a #{layout} layout" do
      deploy("pages/show.json.#{view}" => "json.a 1; json.b 2", "layouts/pages.json.#{layout}" => layouts[layout])
      answers = ["a", nil, "a"].map { |except| visit { render except: } }
      expect(answers).to eq(['{"data":{"b":2}}', '{"data":{"a":1,"b":2}}', '{"data":{"b":2}}'])
    end
  end

  { "json.props" => "json.partial! 'pages/part'", "json.erb" => "<%= raw render('pages/part') %>",
    "html.erb" => "<%= raw render(partial: 'pages/part', formats: :json) %>" }.each do |extension, source|
    it "leaves the cache on inside a #{extension} view" do
      deploy("pages/show.#{extension}" => source, "pages/_part" => "json.cache!('k') { json.b @run }")
      expect([1, 2].map { |run| visit(accept: "*/*", run:) { render(except: "a") }.strip }).to all(eq('{"b":1}'))
    end
  end
end
