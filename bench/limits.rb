# frozen_string_literal: true

require_relative "comparison"

# The targets that are about growth and memory. Each line is a label, a figure, and whether it is on target.
class Limits
  MEGABYTE = 1e6
  FIRST_SCALE = Integer(ENV.fetch("GROWTH_FROM", 1))

  def initialize(workloads)
    @workloads = workloads
  end

  def each(&)
    with_runners(2) do |small, large|
      @workloads.each { |workload| growth(workload, small, large, &) }
      yield dig(small)
      yield repair(small)
    end
    return unless File.exist?("/proc/self/clear_refs")

    with_runners(1) { |runner| yield peak(runner) }
    with_runners(1) { |runner| export(runner, &) }
  end

  private

  def with_runners(count)
    runners = Array.new(count) { Runner.new(Runner::OURS) }
    yield(*runners)
  ensure
    runners&.each(&:close)
  end

  def growth(workload, small, large)
    small.call(:prepare, workload, FIRST_SCALE)
    large.call(:prepare, workload, 10 * FIRST_SCALE)
    time = interleaved { [large, small].map { _1.call(:sample, 2 * Comparison::SAMPLE_SECONDS) } }
    memory = large.call(:footprint).fdiv(small.call(:footprint))
    yield "#{workload}, ten times the rows", format("%<time>.1fx time, %<memory>.1fx memory", time:, memory:),
      [time, memory].max <= 13
  end

  def dig(runner)
    ratio = interleaved { [100_000, 100].map { runner.call(:dig_seconds, _1) } }
    ["a dig into 100,000 elements against 100", format("%.2fx time", ratio), ratio < 1.2]
  end

  def repair(runner)
    ratio = interleaved { [10_000, 1000].map { runner.call(:repair_seconds, _1 * FIRST_SCALE) } }
    ["ten times the repeated keys in a Jbuilder view", format("%.1fx time", ratio), ratio <= 13]
  end

  def peak(runner)
    ratio = runner.call(:peak_per_byte)
    ["peak memory for a 100 MB document", format("%.2fx its size", ratio), ratio < 2.2]
  end

  def export(runner)
    runner.call(:export, 1_000_000) => { rows:, bytes:, growth:, rows_at_first_byte: }
    yield "streaming #{rows} rows (#{(bytes / MEGABYTE).round} MB)", format("%.1f MB added", growth / MEGABYTE),
      growth < 20 * MEGABYTE
    yield "the first byte, in batches of 1,000", "after row #{rows_at_first_byte}", rows_at_first_byte < 1000
  end

  def interleaved(&) = Comparison.ratio(*Array.new(Comparison::ROUNDS, &).transpose)
end
