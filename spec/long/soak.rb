# frozen_string_literal: true

# Loads the example application from eight connections. Every body must equal that URL's first, and
# the server's memory must be flat once it has warmed up. It reads Linux's /proc.
require "json"
require "net/http"
require "tmpdir"
require_relative "../support/processes"

CONNECTIONS = 8
STAGES = 10
ALLOWED_GROWTH = 1.03 # The allocator itself creeps by about 2% under threads.
PATHS = %w[
  /posts.json /posts/cafe.json /posts/export /posts.json?props_at=data.stats /posts.json?props_at=data.posts.9
  /posts.json?props_at=data.posts.slug%3D2nd-post.discussion /posts.json?props_at=data.header.cart&items=2
].freeze

def load_server(server, expected, requests)
  Array.new(CONNECTIONS) do
    Thread.new do
      Net::HTTP.start("127.0.0.1", server.port) do |http|
        PATHS.shuffle.cycle.take(requests.fdiv(CONNECTIONS).ceil).each do |path|
          body = http.get(path).body
          raise "#{path} gave another body:\n#{body[0, 2000]}" unless body == expected[path]
        end
      end
    end
  end.each(&:join)
end

requests = Integer(ARGV.first)
server = Processes::Server.puma("#{Processes::PROJECT}/example/config.ru")
begin
  expected = PATHS.to_h { [_1, Net::HTTP.get_response(URI(server.url + _1)).tap(&:value).body] }
  expected.each_value { JSON.parse(_1.dup) } # Parsing relabels its argument as UTF-8.
  megabytes = Array.new(STAGES) do
    load_server(server, expected, requests / STAGES)
    (File.read("/proc/#{server.pid}/status")[/VmRSS:\s+(\d+)/, 1].to_i / 1000.0).round(1)
  end
ensure
  server.stop
end

puts "#{requests} requests, every body valid. Megabytes after each tenth: #{megabytes.join(" ")}"
abort "Memory grew after warming up." if megabytes.last > megabytes[2] * ALLOWED_GROWTH
