# frozen_string_literal: true

require_relative "../support/own_process"

RSpec.describe "a request that renders no view of ours", :database do
  include OwnProcess

  let(:views) do
    { "ours.json.jbuilder" => "json.array!(Book.preload(:notes)) { |book| json.notes book.notes, :text }",
      "own.json.props" => "json.array! Book.all, :title; $has_run = true",
      "page.html.erb" => "<%= Book.count %><%= render 'pages/part' %>", "_part.html.erb" => "<%= Note.count %>" }
  end

  # Each method of the gem that the requests call, after some that did render our views.
  def calls_in(*requests)
    own_process(views, <<~RUBY)
      3.times { get("ours") && get("own") }
      #{requests}.each do |request|
        eval(request)
        calls = []
        trace = TracePoint.new(:call) { calls << _1.method_id if _1.path.include?("/lib/props_template") }
        trace.enable { eval(request) }
        say calls.join(" ")
      end
    RUBY
  end

  it "runs none of our code for its queries, and only these frames to render" do
    expect(calls_in("get { render json: Book.preload(:notes).map { _1.notes.size } }",
                    "get('page', format: 'text/html')"))
      .to eq(["", "render render_with_layout render initialize render_partial_template render"])
  end

  it "has its statements noted only after a first stream, which is spooled" do
    lines = own_process(views, <<~RUBY)
      def late?(sql)
        $has_run = false
        get { Book.connection.select_value(sql) && render("own", stream: true) && say(!$has_run) }
      end
      Book.connection.database_version
      ["SELECT 1", "SELECT 1", "SELECT replace('a', 'b', 'c')"].each { late?(_1) }
    RUBY
    expect(lines).to eq(%w[false true false])
  end

  it "still streams once a choice of fields has added its patches" do
    lines = own_process(views, <<~RUBY)
      Book.connection.database_version
      3.times do
        $has_run = false
        say get { render("own", stream: true, except: "title") && say(!$has_run) }[/\\[.*\\]/]
      end
    RUBY
    expect(lines).to eq(%w[false [{},{}] true [{},{}] true [{},{}]])
  end

  it "leaves Ruby's own classes as they were" do
    lines = own_process(views, <<~RUBY, variables: { "RAILS_ENV" => "production" })
      6.times { get("ours") && get("own") }
      say Kernel.instance_method(:extend).bind_call(BasicObject.new, Comparable) && :extended
      Module.alias_method(:former_append, :append_features)
      Module.define_method(:append_features) { |base| former_append(base) }
      say Class.new.include(Comparable) && :included
      say [Time, Date, Book].flat_map(&:instance_variables).grep(/props/)
    RUBY
    expect(lines).to eq(%w[extended included []])
  end
end
