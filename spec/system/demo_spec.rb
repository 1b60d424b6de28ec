# frozen_string_literal: true

RSpec.describe "bin/demo" do
  it "shows a page, a dig, a deferred node, the native reader, and the cache cold and warm" do
    page, dig, deferred, readers, cold, warm = run!("#{Processes::PROJECT}/bin/demo").split(/^== /).drop(1)
    expect([page, dig, deferred])
      .to match([include("Hello, world"), include("Text stays text"), include('"comments": 3')])
    expect(readers).to match(/reader\nGET .*\n{\s*}\n/)
    expect([cold, warm].map { _1.include?("cache_write_multi") }).to eq([true, false])
  end
end
