# frozen_string_literal: true

return if ENV["NO_DATABASE"]

require_relative "../support/batching"
require_relative "../support/loading_generator"
require_relative "../support/query_generator"

RSpec.describe "the law of batch loading, over generated views, surroundings, writes and cache states", :database do
  include Batching

  seeds = Integer(ENV.fetch("SEEDS", 40))

  # The bodies, and the number of statements that have +word+ in their names.
  def rendered(generated, seed, word)
    Rails.cache.clear
    bodies = nil
    sent = events(/\Asql\./) { bodies = generated.stale_ids.map { |ids| visit_afresh(generated.size, seed, ids) } }
    [bodies, sent.count { |_, payload| payload[:name]&.include?(word) }]
  end

  # No transaction is open around the view, so its own ones commit, and its threads see the rows.
  def visit_afresh(size, seed, stale_ids)
    Shop.grade = 0
    Shop.fill(size, Random.new(seed))
    [Shop::Maker, Shop::Item].each { _1.where(id: stale_ids).update_all(updated_at: Shop::TIME + 1) }
    outcome { visit }
  end

  def expect_law(generated, seed, word = "Batch")
    allow(I18n).to receive(:enforce_available_locales!)
    deploy("pages/show" => generated.view)
    lazy, = rendered(generated, seed, word)
    batched, batches = batching { rendered(generated, seed, word) }
    expect(batched).to eq(lazy), -> { "#{generated.view}\nlazy:    #{lazy}\nbatched: #{batched}" }
    count_case(lazy.all?(String) && batches.positive?)
  end

  context "on one database" do
    needs_real_cases 0.4

    (1..seeds).each do |seed|
      it("gives the body of lazy loading, with seed #{seed}") { expect_law(LoadingGenerator.new(seed), seed) }
    end
  end

  context "with queries that each row repeats", :ahead, if: DATABASE == :postgresql do
    needs_real_cases 0.4

    (2001..2000 + seeds).each do |seed|
      it("gives the body of lazy loading, with seed #{seed}") { expect_law(QueryGenerator.new(seed), seed, "Ahead") }
    end
  end

  context "with a second shard, in a database of its own" do
    needs_real_cases 0.4

    before(:context) do
      default = ActiveRecord::Base.connection_db_config.configuration_hash
      other = default.merge(database: "#{default[:database]}_other")
      ActiveRecord::Base.connection.create_database(other[:database]) unless DATABASE == :sqlite3
      Shop::Record.connects_to(shards: { default: { writing: default }, other: { writing: other } })
      Shop::Record.connected_to(role: :writing, shard: :other) do
        Shop.create_tables(Shop::Record.connection)
        Shop.fill(6, name: "Other")
      end
    end

    after(:context) do
      Shop::Record.connected_to(role: :writing, shard: :other) { Shop::Record.remove_connection }
      Shop::Record.connection_handler.remove_connection_pool(Shop::Record.name)
      Shop::Record.connection_specification_name = nil
      connection = ActiveRecord::Base.connection
      connection.drop_database("#{connection.current_database}_other") unless DATABASE == :sqlite3
    end

    (1001..1000 + (seeds / 2)).each do |seed|
      it "gives the body of lazy loading, with seed #{seed}" do
        expect_law(LoadingGenerator.new(seed, shards: true), seed)
      end

      it "gives it for queries that each row repeats, with seed #{seed}", if: DATABASE == :postgresql do
        expect_law(QueryGenerator.new(seed, shards: true), seed, "Ahead")
      end
    end
  end
end
