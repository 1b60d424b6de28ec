# frozen_string_literal: true

RSpec.describe "config.props_template.explain", :database do
  def explained(...)
    allow(Props::Log).to receive(:info) { @log = _1 }
    with_config(explain: true) { page(...) }
    @log.lines(chomp: true)
  end

  it "says where the time went, and what to do about the dearest lines" do
    10.times { Book.create!(title: "a") }
    lines = explained(<<~PROPS, { "_slow" => "json.z 1\njson.slow sleep(0.01)" }, books: Book.order(:id).to_a)
      json.array!(@books) do |book|
        json.title book.title
        json.notes book.notes.count
        json.mark book.shelf_mark
        json.partial! "pages/slow"
      end
    PROPS
    expect(lines.first)
      .to match(/show.json.props took [\d.]+ ms: queries [\d.]+, cache store 0.0, helpers \d{3,}\.\d, readers/)
    expect(lines).to include(/_slow.json.props:2 \d{3,}\.\d ms in 10 runs: It calls sleep as plain Ruby/)
    costs = lines.filter_map { |line| line[/([\d.]+) ms in/, 1]&.to_f }
    expect(costs).to eq(costs.sort.reverse).and have_attributes(size: be > 3)
    expect(lines).to include(/:3 .* It ran 10 queries/, /:4 .* It calls shelf_mark/, /:2 .* already written natively/)
  end

  it "takes at most ten lines" do
    expect(with_config(shortcuts: false) { explained("json.a 1\n" * 30) })
      .to have_attributes(size: 10).and include(/shortcuts/)
  end

  it "leaves an error as it is, and traces nothing afterwards" do
    traces = []
    allow(TracePoint).to receive(:new).and_wrap_original do |original, *kinds, &handler|
      original.call(*kinds, &handler).tap { traces << _1 }
    end
    expect { expect { explained("raise IOError") }.to raise_in_template(IOError) }
      .not_to(change { ActiveSupport::Notifications.notifier.listeners_for("cache_fetch_hit.active_support").size })
    expect(traces.map(&:enabled?)).to eq([false])
  end

  it "is not even loaded while it is off" do
    expect(run_ruby("ActionView::Base.name; print $LOADED_FEATURES.grep(%r{props_template/tools/})")).to eq("[]")
  end
end
