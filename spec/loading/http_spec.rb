# frozen_string_literal: true

return if ENV["NO_DATABASE"] || DATABASE != :postgresql

require "net/http"

RSpec.describe "queries ahead under Puma, with more threads than connections", :database, :ahead do
  # The server makes its tables anew, so it has a database of its own.
  before(:context) do
    @database = "spec_puma_#{SecureRandom.hex(4)}"
    ActiveRecord::Base.connection.create_database(@database)
    url = URI(ENV.fetch("DATABASE_URL")).tap { _1.path = "/#{@database}" }
    url.query = [*url.query, "checkout_timeout=60"].join("&")
    @server = Processes::Server.puma("#{__dir__}/../support/queries_ahead.ru", "SPEC_DATABASE_URL" => url.to_s)
  end

  after(:context) do
    @server&.stop
    ActiveRecord::Base.connection.execute("DROP DATABASE #{@database} WITH (FORCE)")
  end

  def get(path, **query) = Net::HTTP.get_response(URI("#{@server.url}/#{path}?#{query.compact.to_query}"))

  it "gives the body of lazy loading to each request, whatever time limits others have met" do
    lazy = (0..2).map { |grade| get("index", grade:, limit: 60).body }
    get("batch")
    started = Time.now
    expect(get("index", grade: 0, limit: 60)["x-trips"]).to eq("2")
    longest = 8 * (Time.now - started)
    responses = Array.new(8) do |seed|
      random = Random.new(seed)
      Thread.new do
        Array.new(30) do |turn|
          limit = turn.odd? ? 60 : random.rand(0.001..longest)
          [turn % 3, limit, get("index", grade: turn % 3, limit:, transaction: (true if random.rand < 0.5))]
        end
      end
    end
    served, failed = responses.flat_map(&:value).partition { _3.code == "200" }
    expect(served.reject { |grade, _, response| response.body == lazy[grade] }).to eq([])
    expect(failed.select { |_, limit| limit == 60 }.map { _3.body }).to eq([])
    expect(failed).not_to be_empty
  end
end
