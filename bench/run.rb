# frozen_string_literal: true

# `rake bench`. docs/performance.md gives the method and the settings.
require_relative "chart"
require_relative "limits"

def verdict(met) = met ? "met" : "MISSED"

def against(label, ratio, target)
  puts format("  %<label>s: %<ratio>.2fx, target %<target>sx, %<verdict>s",
              label:, ratio:, target:, verdict: verdict(ratio >= target))
end

def report(workload, results, target)
  puts "\n#{workload}"
  results.each_value do |result|
    ms = result.seconds * 1000
    puts format("  %<name>-18s %<ms>9.4f ms %<allocations>8d objects %<ratio>7.2fx", ms:, **result.to_h)
  end
  ours, panko = results.values_at(Runner::OURS, "Panko")
  against(Runner::REFERENCE, ours.ratio, target) if results.key?(Runner::REFERENCE)
  return unless panko && workload == :records

  against("Panko", Comparison.ratio(panko.samples, ours.samples), Workloads::PANKO_TARGET)
end

targets = Workloads::TARGETS.merge(small: 1)
targets = targets.slice(*ENV["ONLY"].split(",").map(&:to_sym)) if ENV.key?("ONLY")

puts RUBY_DESCRIPTION
runners, skipped = Runner::CONTENDERS.keys.map { Runner.new(_1) }.partition { _1.load_error.nil? }
skipped.each { puts "Skipped #{_1.name}: #{_1.load_error}" }
abort "Run `rake compile` first." unless runners.first.name == Runner::OURS

comparison = Comparison.new(runners)
ratios = targets.to_h do |workload, target|
  results = comparison.measure(workload)
  report(workload, results, target)
  [workload, results.fetch(Runner::OURS).ratio]
end
runners.each(&:close)
File.write(ENV["CHART"], Chart.new(ratios.except(:small), Workloads::TARGETS)) if ENV.key?("CHART")

unless ENV["LIMITS"] == "no"
  puts "\ngrowth and memory"
  Limits.new(targets.keys - [:small]).each { |label, figure, met| puts "  #{label}: #{figure}, #{verdict(met)}" }
end
