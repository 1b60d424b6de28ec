# frozen_string_literal: true

require_relative "../support/own_process"

# Each table of the page has a column that says when its row begins to hold. One application goes through those moments.
RSpec.describe "docs/process.md", :database do
  include OwnProcess

  moments = {
    "boot" => "[ActionView::Base, ActionController::API, ActionController::Live, PagesController, ActiveJob::Base]",
    "the first views" => "3.times { %w[list own].each { get(_1) } }; Props::Log.warn_once('once')",
    "the first `only:` or `except:`" => "get { render 'own', only: 'title' }",
    "the first `view_props`" => "module InertiaRails; VERSION = '3.19.0'; end; get { view_props && head(:ok) }",
    "the first stream" => "2.times { get { render 'own', stream: true } }",
    "`batch_loading`" => "Props.config.batch_loading = true; get('list')",
    "`explain`" => "Props.config.explain = true; get('list')",
    "`compare`" => "Props.config.compare = true; get('own')",
    "`compare` in tests" => "Props::Summary.start",
    "`regenerate_types`" => "require 'props_template/tools/types/regeneration'; Props::Types::Regeneration.start",
    "the suite that `props_template:types:learn` runs" =>
      "require 'props_template/tools/types/checking/check'; Props::Types::Check.start(Dir.pwd)",
    "`require \"props_template/core_ext\"`" => "require 'props_template/core_ext'"
  }

  let(:views) do
    { "list.json.jbuilder" => <<~RUBY, "own.json.props" => "json.array! Book.all, with.partial('book', as: :book)",
      json.key_format! camelize: :lower
      json.array!(Book.preload(:notes)) { |book| json.cache!(book) { json.notes book.notes, :text } }
    RUBY
      "_book.json.props" => "json.title book.title; json.at book.created_at; json.url book_url(book); json.t t('a')" }
  end

  # Such as ["boot", "module Props::Helper ActionView::Base"].
  def rows_of(page)
    page.split(/^## /).flat_map do |section|
      kind = { "Modules" => "module", "Subscribers" => "subscriber", "Callbacks" => "callback",
               "What it keeps" => "holder" }[section.lines.first.strip]
      section.scan(/^\| `.*/).flat_map { |line| row(kind, *line.split("|").drop(1).map(&:strip)).to_a }
    end
  end

  def row(kind, subject, *cells)
    target = cells.shift.delete("`") if kind == "module"
    moment, limit = cells.first.split(", ")
    return if limit && !applies?(*limit.match(/\A(from|before) Rails (.*)/).captures)

    subject.scan(/`(.*?)`/).flatten.map { [moment, [kind, _1, *target].join(" ")] }
  end

  def applies?(side, version) = (Rails.gem_version >= Gem::Version.new("#{version}.0.a")) == (side == "from")

  it "lists all that the gem patches, subscribes to and keeps, and when" do
    skip "The jbuilder gem is missing." unless attempt(RbConfig.ruby, "-e", "require 'jbuilder'").last
    before = "%w[active_job/railtie jbuilder #{__dir__}/../support/own_process/footprint].each { require _1 }\n" \
             "Footprint.start"
    steps = moments.map { |moment, step| "#{step}; Footprint.news.each { say [#{moment.inspect}, _1].to_json }" }
    lines = own_process(views, steps.join("\n"), variables: { "RAILS_ENV" => "production" }, before:)
    page = File.read("#{Processes::PROJECT}/docs/process.md", encoding: "UTF-8")
    expect(lines.grep(/\A\[/).map { JSON.parse(_1) }).to match_array(rows_of(page))
  end
end
