# frozen_string_literal: true

require "net/http"

RSpec.describe "streaming over HTTP from Puma" do
  before(:context) { @server = Processes::Server.puma("#{__dir__}/../support/streaming.ru") }
  after(:context) { @server&.stop }

  def get(path, &block)
    Net::HTTP.start("127.0.0.1", @server.port, max_retries: 0, read_timeout: 20) { _1.request_get(path, &block) }
  end

  def progress = JSON.parse(get("/progress").body, symbolize_names: true)

  def wait_until = Timeout.timeout(30) { sleep 0.1 until yield }

  def raw_request(path)
    TCPSocket.new("127.0.0.1", @server.port).tap do
      _1.write("GET #{path} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n")
    end
  end

  it "sends the first bytes while the template is still running" do
    body = +""
    at_first_byte = nil
    get("/show?count=100000&pause=50000") do |response|
      response.read_body do |chunk|
        at_first_byte ||= progress.tap { get("/resume") }
        body << chunk
      end
    end
    expect(at_first_byte).to include(finished: false, rows: be <= 50_000)
    expect(JSON.parse(body).size).to eq(100_000)
  end

  it "waits for a slow reader, and ends the render when it leaves" do
    socket = raw_request("/show?count=1000000000")
    socket.readpartial(100)
    wait_until { progress.tap { sleep 0.3 } == progress }
    expect(progress).to include(finished: false, rows: be < 10_000_000)
    socket.close
    wait_until { progress[:finished] }
    expect(progress[:rows]).to be < 10_000_000
  end

  it "gives each of several threads the state of its own request" do
    names = ("a".."p").to_a
    seen = names.map { |name| Thread.new { JSON.parse(get("/tenant?name=#{name}").body).pluck("t").uniq } }.map(&:value)
    expect(seen).to eq(names.zip)
  end

  it "ends neither the response nor the JSON after an error" do
    response = raw_request("/show?count=100000&fail=50000").read
    expect(response).to start_with("HTTP/1.1 200").and include('{"n":40000}')
    expect(response).not_to include("}]", "\r\n0\r\n\r\n")
  end
end
