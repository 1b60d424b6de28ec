# frozen_string_literal: true

require_relative "../../support/typing"

RSpec.describe "the check of types", :database do
  include Typing

  # Whether the documents of the block fail the run, and the summary's lines.
  def checked
    notes = Set.new
    wrappers = Props::RenderWrappers.instance_variable_get(:@all)
    Props::RenderWrappers.add(check = Props::Types::Check.new(notes), outermost: true)
    yield
    report = Props::Types::CheckReport.new(JSON.parse(notes.to_json, symbolize_names: true))
    [report.failed?, report.lines.drop(1).map { _1.sub(%r{views[^/]*/}, "").strip }]
  ensure
    now = Props::RenderWrappers.instance_variable_get(:@all)
    Props::RenderWrappers.instance_variable_set(:@all, (wrappers | now) - [check])
  end

  let(:passed) { [false, ["props_template_rs checked the types of 1 view: 0 mismatches."]] }

  %i[props jbuilder].each do |dialect|
    it "names the view, the path, the line and both types of a mismatch in a #{dialect} view" do
      deploy_in(dialect, "json.rows @sailors, partial: 'one', as: :s", "pages/_one" => "\njson.a s.label #: String?")
      failed, lines = checked { visit(**assigns) }
      expect(failed).to be(true)
      expect(lines)
        .to include("pages/show, at rows[].a (pages/_one.json.#{dialect}:2): expected String?, got Array[String?]")
    end

    it "raises no false alarm for a choice of fields in a #{dialect} view, and still checks what is chosen" do
      deploy_in(dialect, "json.a { json.b 1; json.c 2 }\njson.d @other #: Integer")
      expect(checked { visit(**assigns) { render only: "a.b" } }).to eq(passed)
      expect(checked { visit(**assigns) { render except: "a" } }.first).to be(true)
    end
  end

  it "checks a view with its layout, and raises no false alarm for a dig or a deferred node" do
    deploy("pages/show" => "json.a(with.defer(:auto)) { json.b 2 }\njson.c 1",
           "layouts/pages" => "json.data(dig: params[:props_at]) { yield }")
    expect(checked { [visit(**assigns), visit("/page?props_at=data.a", **assigns)] }).to eq(passed)
  end

  it "sees a variable that is not what its name says" do
    deploy("pages/show" => "json.id @sailor.id")
    expect(checked { visit(sailor: Struct.new(:id).new("x")) }.last.last).to end_with("expected Integer, got String")
  end

  it "fails for a comment that cannot be read" do
    deploy("pages/show" => "json.a 1 #: Nope")
    expect(checked { visit }).to match([true, include(/show.json.props:1: The comment cannot be read/)])
  end
end
