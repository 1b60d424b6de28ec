# frozen_string_literal: true

require "socket"
require "uri"

# A proxy on loopback that holds back all that goes to the database, as a network would. Each piece is late by the same
# time, however many are on their way, so a round trip costs that time once.
class Delay
  # Starts one in a process that ends with this one, and gives the URL that leads through it.
  def self.before(url, seconds)
    server = TCPServer.new("127.0.0.1", 0)
    proxy = fork { loop { new(server.accept, URI(url), seconds).start } }
    owner = Process.pid
    at_exit { Process.kill(:KILL, proxy) if Process.pid == owner }
    url.sub(%r{[^@/]+(?=/[^/]*\z)}, "127.0.0.1:#{server.addr[1]}")
  end

  def initialize(client, uri, seconds)
    @client = client
    @database = TCPSocket.new(uri.host, uri.port || 5432)
    @seconds = seconds
    @pieces = Queue.new
    [@client, @database].each { _1.setsockopt(:TCP, :NODELAY, true) }
  end

  def start
    until_closed { @pieces << [@client.readpartial(1 << 16), now + @seconds] }
    until_closed { pass_on(*(@pieces.pop or raise IOError)) }
    until_closed { @client.write(@database.readpartial(1 << 16)) }
  end

  private

  def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

  def pass_on(bytes, due)
    sleep([due - now, 0].max)
    @database.write(bytes)
  end

  def until_closed(&step)
    Thread.new do
      loop(&step)
    rescue IOError, SystemCallError, ClosedQueueError
      [@pieces, @client, @database].each(&:close)
    end
  end
end
