# frozen_string_literal: true

# One contender's process. It answers the calls of a Runner over its standard streams.
answers = $stdout.dup
$stdout.reopen($stderr)

%w[logger rails action_controller/railtie action_view/railtie active_record/railtie].each { |name| require name }

begin
  require_relative "contenders/#{ARGV.fetch(0)}"
rescue LoadError, SyntaxError => e
  Marshal.dump(e.message.lines.first.strip, answers)
  exit
end

require_relative "app"
require_relative "orders"
require_relative "everyday"
require_relative "probes"
require_relative "templates"
require_relative "workloads"

# What a Runner may ask of every contender.
module Worker
  extend Probes

  class << self
    # Loads a workload's rows and gives its output, or :unsupported.
    def prepare(workload, scale)
      return :unsupported unless Contender.supports?(workload)

      @workload = workload
      @rows = Workloads.rows(workload, scale)
      Rails.cache.clear
      Workloads.everyday?(workload) ? warm_up : 2.times { render }
      GC.start
      render
    end

    # The mean time of the renders that fit in +seconds+, garbage collection included.
    def sample(seconds)
      total = runs = 0
      while total < seconds
        batch = @workload == :small ? 100 : 1
        reset
        total += elapsed { batch.times { run } }
        runs += batch
      end
      total / runs
    end

    def allocations
      reset
      objects_allocated { run }
    end

    private

    # YJIT compiles a method after 30 calls, and some run once in a request.
    def warm_up
      ActiveRecord::Base.connection.execute("ANALYZE")
      (@workload.end_with?("500") ? 10 : 100).times { render }
    end

    def reset = (Rails.cache.clear if @workload == :cold)

    def render
      reset
      run
    end

    def run
      return EverydayController.get(@workload) if Workloads.everyday?(@workload)

      Workloads.page?(@workload) ? OrdersController.get(@workload) : Contender.render(@workload, @rows)
    end
  end
end

Contender.setup
Marshal.dump(nil, answers)
answers.flush
until $stdin.eof?
  Marshal.dump(Worker.public_send(*JSON.parse($stdin.gets).map { _1.is_a?(String) ? _1.to_sym : _1 }), answers)
  answers.flush
end
