# frozen_string_literal: true

require_relative "runner"
require_relative "workloads"

# Times every contender on every workload. They take turns, so that noise falls on all alike.
class Comparison
  ROUNDS = Integer(ENV.fetch("ROUNDS", 15))
  SAMPLE_SECONDS = 0.1

  # +ratio+ is the speed as a multiple of the baseline's: the median of each round's own ratio.
  Result = Struct.new(:name, :seconds, :allocations, :ratio, :samples)

  def self.median(numbers) = numbers.sort[numbers.size / 2]

  def self.ratio(slow, fast) = median(slow.zip(fast).map { |left, right| left / right })

  # The baseline is props_template, or this gem where that is missing.
  def initialize(runners)
    @runners = runners
    @baseline = runners.find { _1.name == Runner::REFERENCE } || runners.first
  end

  def measure(workload)
    runners = checked(workload)
    samples = Array.new(ROUNDS) { runners.map { _1.call(:sample, SAMPLE_SECONDS) } }.transpose
    baseline = samples[runners.index(@baseline)]
    runners.zip(samples).to_h do |runner, times|
      ratio = Comparison.ratio(baseline, times)
      [runner.name, Result.new(runner.name, Comparison.median(times), runner.call(:allocations), ratio, times)]
    end
  end

  private

  # props_template must give this gem's bytes, and a peer its data. The floor gives nothing, or `null`.
  def checked(workload)
    outputs = @runners.to_h { [_1, _1.call(:prepare, workload, 1)] }.reject { |_, output| output == :unsupported }
    ours = outputs.values.first
    abort "#{workload}: #{@baseline.name} gives other output" unless outputs[@baseline] == ours

    outputs.select! do |runner, output|
      next true if [nil, "null"].include?(output) || JSON.parse(output) == JSON.parse(ours)

      puts "\nSkipped #{runner.name} for #{workload}: it gives #{output[0, 60]}"
    end
    outputs.keys
  end
end
