# frozen_string_literal: true

RSpec.describe "cache digests" do
  # The answers before and after +file+ changes from `json.v 1` to `json.v 2`.
  def across_edit(source, file, others = {}, **assigns)
    [1, 2].map { |version| page(source, others.merge(file => "json.v #{version}"), **assigns)[/\d/] }
  end

  [
    "json.b with.partial('x')", 'json.b with.partial("pages/x")', "json.b(partial: ['x', {}]) {}",
    "json.b(:partial => %q(x)) {}", "json.partial! 'x'", "json.partial! partial: 'x'", "render 'x'",
    "name = 'x'; json.b with.partial(name)", "json.b with.partial(@no ? 'y' : 'x')", "json.array! [0], partial: 'x'",
    "json.b with.partial(\"pages/\#{@name}\")", "json.b with.partial(%w[w x].last)",
    "json.b with.partial(@name) # Template Dependency: pages/x"
  ].each do |call|
    it("follow #{call}") { expect(across_edit("json.a(cache: 'k') do\n#{call}\nend", "_x", name: "x")).to eq(%w[1 2]) }
  end

  it "follow the cached node's own partial, however it is named" do
    expect(across_edit("json.a with.cache('k').partial(@name)", "_x", name: "x")).to eq(%w[1 2])
  end

  it "follow relative names as rendering does, at any depth and round a cycle" do
    partials = { "shared/_one" => "json.b with.partial('two')", "_two" => "json.c with.partial('x') || 'shared/one'" }
    expect(across_edit("json.a(cache: 'k') { json.partial! 'shared/one' }", "application/_x", partials)).to eq(%w[1 2])
  end

  it "follow a partial of another locale" do
    source = "json.a(cache: 'k') { json.b with.partial('x', locale: :de) }"
    expect(across_edit(source, "_x.de.json.props", { "_x" => "" })).to eq(%w[1 2])
  end

  it "keep the variants of a partial apart" do
    deploy("pages/_x" => "json.v 1", "pages/_x.json+wide.props" => "json.v 2", "pages/show" => <<~PROPS)
      json.a(cache: "k") { json.partial! "x" }
      json.b with.cache("j").partial("x", variants: @v)
    PROPS
    answers = [visit, visit { request.variant = :wide }, visit(v: :wide)]
    expect(answers.map { _1.scan(/\d/).join }).to eq(%w[11 22 12])
  end

  it "follow the template itself, inline or not" do
    sources = [1, 2].map { "json.a(cache: 'k') { json.v #{_1} }" }
    answers = sources.map { page(_1) } + sources.map { |inline| visit { render inline:, type: :props } }
    expect(answers.map { _1[/\d/] }).to eq(%w[1 2 1 2])
  end

  it "take any literal that only looks like a name" do
    literals = %w[/ // - . .. ../x /abs a/ a//b a.b.c _ 1 */* é].map { "'#{_1}'" } << '"#{1}/#{2}"' # rubocop:disable Lint/InterpolationCheck
    expect(page("json.a(cache: 'k') { json.n [#{literals.join(", ")}].size }")).to eq('{"a":{"n":15}}')
  end

  it "stay the same when an unrelated partial changes" do
    answers = [1, 2].map { |run| page("json.a(cache: 'k') { json.run @run }", { "_x" => run.to_s }, run:) }
    expect(answers).to all(eq('{"a":{"run":1}}'))
  end

  it "reach through a props partial for an ERB cache" do
    answers = [1, 2].map do |version|
      deploy("pages/show.json.erb" => "<% cache 'k' do %><%= raw render('pages/doc') %><% end %>",
             "pages/_doc" => "json.a with.partial('x')", "pages/_x" => "json.v #{version}")
      visit[/\d/]
    end
    expect(answers).to eq(%w[1 2])
  end
end
