# frozen_string_literal: true

require "open3"
require "socket"

# Other processes: forks, commands, and servers on loopback.
module Processes
  PROJECT = File.expand_path("../..", __dir__)

  # A server that a spec starts and stops.
  class Server
    attr_reader :port, :pid

    def self.redis = new { |port| %W[redis-server --bind 127.0.0.1 --port #{port} --appendonly no --save] << "" }

    def self.memcached
      new { |port| %W[memcached -l 127.0.0.1 -p #{port} -U 0] + (Process.uid.zero? ? %w[-u nobody] : []) }
    end

    def self.puma(rackup, env = {})
      puma = [RbConfig.ruby, "-I#{PROJECT}/lib", "-S", "puma", "--threads", "8:8", "--environment", "test"]
      new { |port| [env, *puma, "--bind", "tcp://127.0.0.1:#{port}", rackup] }
    end

    def initialize(**options)
      @port = TCPServer.open("127.0.0.1", 0) { |socket| socket.addr[1] }
      @log = File.join(Dir.tmpdir, "props-server-#{@port}.log")
      @pid = spawn(*yield(@port), %i[out err] => @log, **options)
      600.times { listening? ? break : sleep(0.05) }
      raise "The server did not start:\n#{File.read(@log)}" unless listening?
    end

    def url = "http://127.0.0.1:#{port}"

    def stop
      return unless @pid

      Process.kill(:TERM, @pid)
      waiter = Process.detach(@pid)
      Process.kill(:KILL, @pid) && waiter.join unless waiter.join(10)
      File.delete(@log)
      @pid = nil
    end

    private

    def listening?
      TCPSocket.open("127.0.0.1", @port) { true }
    rescue SystemCallError
      false
    end
  end

  # The block's result from a fork, for changes to classes that cannot be undone.
  def in_fork
    IO.popen("-", "rb") do |child|
      next Marshal.load(child.read).tap { raise _1 if _1.is_a?(Exception) } if child # rubocop:disable Security/MarshalLoad

      $stdout.binmode.write(Marshal.dump(yield))
    rescue StandardError => e
      child ? raise : $stdout.binmode.write(Marshal.dump(RuntimeError.new(e.full_message)))
    ensure
      $stdout.flush && exit!(0) unless child
    end
  end

  # The output of a command outside the bundle, and whether it succeeded.
  def attempt(*command, env: {}, **options)
    clean = defined?(Bundler) ? Bundler.unbundled_env : ENV.to_h
    clean.merge!(ENV.slice("PROPS_TEMPLATE_ALLOW_UNTESTED_RAILS"))
    output, status = Open3.capture2e(clean.merge(env).compact, *command, unsetenv_others: true, **options)
    [output, status.success?]
  end

  def run!(*command, **options)
    output, succeeded = attempt(*command, **options)
    succeeded ? output : raise("#{command.join(" ")} failed:\n#{output}")
  end

  # The output of +script+ in a new Ruby that has loaded the gem.
  def run_ruby(script, **options)
    run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-rprops_template", "-e", script, **options)
  end
end
