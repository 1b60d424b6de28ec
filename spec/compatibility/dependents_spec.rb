# frozen_string_literal: true

# How Superglue and form_props use the gem, beyond the DSL.
RSpec.describe "what dependent gems rely on" do
  it "lets a helper add children with partials to a layout's array" do
    layout = "json.disable_deferments!; json.data { json.array! { yield json } }; json.f json.fragments!"
    deploy("layouts/pages" => layout,
           "pages/_line" => "json.n n; json.more(defer: :auto) { json.x 1 }", "pages/show" => <<~PROPS)
             instance_variable_get(:@__json).then do |builder|
               builder.child! do
                 builder.options({saveAs: "a"})
                 builder.data(partial: ["pages/line", {locals: {n: 1}, formats: [:html], fragment: "line"}]) {}
               end
             end
           PROPS
    expect(visit_json).to eq(data: [{ options: { saveAs: "a" }, data: { n: 1, more: { x: 1 } } }],
                             f: [{ id: "line", path: "data.0.data" }])
  end

  it "renders a partial in a layout outside a request, as a broadcast does" do
    deploy("layouts/_envelope" => "json.data { yield }; json.action action", "pages/_line" => "json.n n")
    json = PagesController.render(partial: "pages/line", layout: "envelope", formats: [:json],
                                  locals: { n: 1, action: "add" })
    expect(json).to eq(%({"data":{"n":1},"action":"add"}\n))
  end

  it "takes the attribute names of a form as keys" do
    attributes = { method: "post", class: "wide", type: :text, "aria-label" => "a".html_safe, size: 3, then: nil }
    expect(encode { |json| attributes.each { |name, value| json.set!(name, value) } }).to eq(attributes.to_json)
  end

  it "gives the props of an HTML page as a string that is safe to inline" do
    deploy("layouts/pages" => "json.data { yield }", "pages/show" => "json.text '</script><!--'")
    html = visit(accept: "text/html") { render html: render_to_string(formats: :json).html_safe, layout: false }
    expect(html).to eq('{"data":{"text":"\u003c/script\u003e\u003c!--"}}')
  end

  describe "the require paths" do
    # Runs each piece of code in a fork of a Ruby that has loaded Rails and nothing of ours, and gives those that fail.
    def failing(codes)
      script = <<~RUBY
        %w[logger rails action_controller action_view action_view/base].each { require _1 }
        ARGV.each { |code| Process.wait2(fork { exit!(eval(code) ? true : false) }).last.success? || puts("failed: \#{code}") }
      RUBY
      run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", script, *codes).scan(/^failed: (.*)/).flatten
    end

    it "include each one of every earlier release" do
      paths = File.readlines("#{__dir__}/../fixtures/require_paths.txt", chomp: true)
      missing = "require 'props_template'; require 'props_template/never_there'"
      expect(failing([missing, "require 'props_template'; #{paths}.each { require _1 }"])).to eq([missing])
    end

    it "give by themselves what other code requires them for" do
      uses = {
        "" => "Props.encode { _1.a 1 } == %({\"a\":1}\\n)", "_rs" => "Props::Template",
        "/base" => "Props::Base", "/base_with_extensions" => "Props::BaseWithExtensions",
        "/core_ext" => "[7].member_at(0) == 7", "/dependency_tracker" => "Props::DependencyTracker",
        "/handler" => "Props::Handler", "/helper" => "Props::Helper", "/jbuilder" => "Props::Jbuilder::Handler",
        "/layout_patch" => "ActionView::TemplateRenderer < Props::LayoutPatch", "/options" => "Props::Options",
        "/partial_patch" => "ActionView::PartialRenderer < Props::PartialPatch",
        "/railtie" => "Props::Railtie < Rails::Railtie", "/searcher" => "Props::Searcher"
      }
      expect(failing(uses.map { |ending, use| "require 'props_template#{ending}'; #{use}" })).to eq([])
    end
  end
end
