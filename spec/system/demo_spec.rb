# frozen_string_literal: true

RSpec.describe "bin/demo" do
  it "shows a page, a dig, a deferred node, the shortcuts, and the cache cold and warm" do
    heading, *steps = run!("#{Processes::PROJECT}/bin/demo", env: { "RAILS_ENV" => nil }).split(/^== /)
    expect(heading).to include("in production mode")
    page, dig, deferred, *three, order, plain, short, dolls, cold, warm = steps.map { JSON.parse(_1[/^\{.*/m]) }
    expect([page, dig, deferred].map(&:to_json))
      .to match([include("Hello, world"), include("Text stays text"), include('"comments":3')])
    expect(three.first["posts"].last).to include("url" => end_with("/posts/cafe"), "tags" => have_attributes(size: 2))
    expect(three.drop(1).map(&:values)).to eq([[3, 0, 3, 3], [1, 0, 0, 0]])
    expect(order).to include("state" => "Open", "total" => 2.5, "url" => "http://localhost/orders/1")
    expect([plain.values, short.values]).to match([all(be >= 25), all(be <= 4)])
    expect(dolls.except("sql")).to eq("cache_read_multi" => 1)
    expect([cold, warm].map { _1.key?("cache_write_multi") }).to eq([true, false])
  end
end
