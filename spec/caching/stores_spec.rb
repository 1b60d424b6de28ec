# frozen_string_literal: true

require "active_support/testing/time_helpers"
require_relative "../support/caching_examples"

RSpec.describe "cache stores" do
  include ActiveSupport::Testing::TimeHelpers

  around do |example|
    original = Rails.cache
    Rails.cache = store
    example.run
  ensure
    Rails.cache = original
  end

  shared_examples "a shared store" do
    it_behaves_like "a cache store" do
      it "shares entries between processes" do
        deploy("pages/show" => rows_page)
        in_fork { visit(rows: [1], run: "other") }
        expect(runs(rows: [1, 2], run: "this")).to eq(%w[other this])
      end
    end
  end

  shared_examples "a server" do
    after { server.stop }

    it_behaves_like "a shared store"

    it "may stop in the middle of a page, which still renders" do
      deploy("pages/show" => <<~PROPS)
        json.a(cache: "a") { json.array!([1, 2], cache: ->(n) { n }) { |n| @server.stop; json.n n } }
        json.b(cache: "b") { json.array!([3], cache: ->(n) { n }) { |n| json.n n } }
      PROPS
      expect(Array.new(2) { visit(server:) }).to all(eq('{"a":[{"n":1},{"n":2}],"b":[{"n":3}]}'))
    end
  end

  describe "files" do
    let(:store) { ActiveSupport::Cache.lookup_store(:file_store, Dir.mktmpdir("cache", Rails.root)) }

    it_behaves_like "a shared store"
  end

  describe "Redis" do
    let(:server) { Processes::Server.redis }
    let(:store) do
      ActiveSupport::Cache.lookup_store(:redis_cache_store, namespace: "spec", url: "redis://127.0.0.1:#{server.port}")
    end

    it_behaves_like "a server"
  end

  describe "memcached" do
    let(:server) { Processes::Server.memcached }
    let(:store) { ActiveSupport::Cache.lookup_store(:mem_cache_store, "127.0.0.1:#{server.port}") }

    it_behaves_like "a server"
  end
end
