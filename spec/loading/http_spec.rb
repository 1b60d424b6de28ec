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

  it "gives the body of lazy loading and keeps each write, whatever time limits other requests have met" do
    lazy = (0..2).map { |grade| get("index", grade:).body }
    get("batch")
    random = Random.new(1)
    requests = (100...340).map do |number|
      { grade: number % 3, limit: (10**random.rand(-4.0..-1.5) if number.odd?), label: (number if random.rand < 0.5) }
    end
    threads = requests.each_slice(30).map { |some| Thread.new { some.map { |query| get("index", **query).body } } }
    late, served = requests.zip(threads.flat_map(&:value)).partition { |query, body| query[:limit] && body == "null" }
    expect(served.reject { |query, body| body == lazy[query[:grade]] }).to eq([])
    expect(JSON.parse(get("labels").body)).to eq(requests.filter_map { _1[:label] })
    expect(late).not_to be_empty
  end
end
