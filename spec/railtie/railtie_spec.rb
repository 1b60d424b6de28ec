# frozen_string_literal: true

RSpec.describe "in Rails" do
  describe "the handler" do
    it "reports the line of an error, in a partial's later element too" do
      source = "json.a 1\njson.b { json.array! [1, 1, 0], with.partial('row') }"
      expect { page(source, { "_row" => "\n\njson.n 1 / row" }) }.to raise_error(ActionView::Template::Error) { |error|
        expect([File.basename(error.file_name), error.line_number.to_i]).to eq(["_row.json.props", 3])
      }
    end

    it "takes a byte-order mark, CRLF, a heredoc and a last comment" do
      expect(page("\uFEFFjson.a <<~TEXT\r\n  é\r\nTEXT\r\n# end")).to eq('{"a":"é\n"}')
    end

    it "takes lines that end in a carriage return alone" do
      expect(page("# first\rjson.a 1\r")).to eq('{"a":1}')
    end

    it "answers as JSON" do
      deploy("pages/show" => "")
      expect(respond[1]["Content-Type"]).to start_with("application/json")
    end

    it "writes into a builder that was set from outside, and leaves it to its owner" do
      deploy("pages/_inner" => "json.a 1", "pages/show.html.erb" => <<~ERB)
        <% @__json = Props::Template.new(self); render(partial: "inner",
        formats: :json); @__json.b 2 %><%= raw @__json.result! %>
      ERB
      expect(visit(accept: "text/html").strip).to eq('{"a":1,"b":2}')
    end

    it "leaves other ways of rendering alone" do
      deploy("layouts/pages" => "json.data { yield }", "pages/other.json.erb" => "<%= 1 + 1 %>")
      answers = [visit { render plain: "p" }, visit { send_data "d" }, visit { render json: [1] },
                 visit { render "other", layout: false }]
      expect(answers).to eq(%w[p d [1] 2])
    end
  end

  describe "a layout" do
    let(:layout) { { "layouts/pages" => "json.id active_template_virtual_path\njson.data { yield json }" } }

    it "runs first, with either form of yield" do
      expect(page("json.a 1", layout)).to eq('{"id":"pages/show","data":{"a":1}}')
      expect(page("json.a 1", { "layouts/pages" => "json.data { yield }" })).to eq('{"data":{"a":1}}')
    end

    it "wraps an inline template, and takes the path that the controller gives" do
      inline = proc { render inline: "json.a 1", type: :props, layout: true }
      expect(page("", layout, &inline)).to eq('{"id":"","data":{"a":1}}')
      expect(page("", layout, _active_template_virtual_path: "mine", &inline)).to start_with('{"id":"mine"')
    end

    it "may be ERB, and then gets the finished JSON" do
      expect(page("json.a 1", { "layouts/pages.json.erb" => "[<%= raw yield.strip %>]" })).to eq('[{"a":1}]')
    end

    it "may wrap a partial" do
      partials = { "_box" => "json.box { yield }", "_card" => "json.n n" }
      expect(page("json.partial! partial: 'card', layout: 'box', locals: {n: 1}", partials)).to eq('{"box":{"n":1}}')
    end
  end

  describe "an API controller" do
    before { deploy("api/show" => "json.a(cache: 'k') { json.run @run }") }

    it "renders and caches a view" do
      expect([1, 2].map { |run| visit("/api", run:) }).to eq(['{"a":{"run":1}}'] * 2)
    end

    it "still renders JSON" do
      expect(visit("/api") { render json: { b: 1 } }).to eq('{"b":1}')
    end
  end

  it "sends an event for the layout, the template, a partial and a whole collection" do
    files = { "layouts/pages" => "yield", "_x" => "" }
    source = "json.a with.partial('x'); json.b { json.array! [1, 2, 3], with.partial('x') }"
    seen = events(/\Arender_/) { page(source, files) }
    expect(seen.map { |name, payload| [name, File.basename(payload[:identifier], ".json.props"), *payload[:count]] })
      .to eq([%w[render_partial _x], ["render_collection", "_x", 3],
              %w[render_template show], %w[render_layout pages]])
  end

  it "gives Array member_at and member_by through core_ext" do
    found = in_fork { require("props_template/core_ext") && [[5, 6].member_at(1), [{ id: 2 }].member_by("id", 2)] }
    expect(found).to eq([6, { id: 2 }])
  end

  it "loads and encodes without Rails" do
    script = "print Props.encode { _1.on Date.new(2024) }, defined?(Rails::Railtie).inspect"
    output = IO.popen([RbConfig.ruby, "-I#{Processes::PROJECT}/lib", "-rprops_template_rs", "-e", script], &:read)
    expect(output).to eq(%({"on":"2024-01-01"}\nnil))
  end

  it "renders with a frozen layout" do
    page("json.a 1", { "layouts/pages" => "$layout = @current_template; json.data { yield }" })
    layout = $layout # rubocop:disable Style/GlobalVars
    layout.instance_variables.grep(/props/).each { layout.remove_instance_variable(_1) }
    Kernel.instance_method(:freeze).bind_call(layout)
    expect(visit).to eq('{"data":{"a":1}}')
  end
end
