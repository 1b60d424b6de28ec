# frozen_string_literal: true

require "props_template/tools/compare/summary"

RSpec.describe "the summary of compare" do
  def speed(*ratios) = Props::Speed.new(ratios.map(&:to_f)).to_s

  it "gives a speed only from enough samples that agree" do
    expect([speed(*[2] * 9), speed(*1..10), speed(0.1, 1.9, *[2] * 6, 2.2, 36)])
      .to eq(["too few for a speed", "too uneven for a speed", "2.0 times as fast (1.9 to 2.2)"])
  end

  it "tells the views that were compared from those that raised, were streamed or never ran" do
    deploy("pages/show" => "json.partial! 'pages/part'", "pages/_part" => "json.a 1", "pages/bad" => "raise IOError",
           "pages/streamed" => "json.a 1", "pages/unused" => "json.a 1")
    printed = in_fork do
      Props.config.compare = true
      notes = Props::Summary.start
      2.times { visit }
      visit { render :streamed, stream: true }
      expect { visit { render :bad } }.to raise_in_template(IOError)
      allow($stdout).to receive(:puts) { @printed = _1 }
      notes.finish
      @printed.map { _1.sub(%r{views[^/]*/pages/}, "") }
    end
    expect(printed.drop(2).take_while { _1 != "Never rendered:" })
      .to eq(["Compared:", "  show.json.props: 2 compared, too few for a speed", "Rendered, but not compared:",
              "  bad.json.props, because it raised IOError", "  streamed.json.props"])
    expect(printed).to include("  unused.json.props")
  end
end
