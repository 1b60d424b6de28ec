# frozen_string_literal: true

# `rake bench`. docs/performance.md gives the method and the settings.
require_relative "delay"
require_relative "limits"

def verdict(met) = met ? "met" : "MISSED"

def against(label, ratio, target)
  puts format("  %<label>s: %<ratio>.2fx, target %<target>sx, %<verdict>s",
              label:, ratio:, target:, verdict: verdict(ratio >= target))
end

def report(workload, results)
  puts "\n#{workload}"
  results.each_value do |result|
    ms = result.seconds * 1000
    puts format("  %<name>-20s %<ms>9.4f ms %<allocations>8d objects %<ratio>7.2fx", ms:, **result.to_h)
  end
  Workloads.targets(workload).each do |peer, target|
    ours, theirs = results.values_at(peer == "Jbuilder" ? Runner::DIALECT : Runner::OURS, peer)
    against(peer, Comparison.ratio(theirs.samples, ours.samples), target) if ours && theirs
  end
end

workloads = ENV.key?("ONLY") ? ENV["ONLY"].split(",").map(&:to_sym) : Workloads.all

puts RUBY_DESCRIPTION
if ENV.key?("DELAY_MS")
  url = ENV.fetch("POSTGRESQL_URL") { abort "DELAY_MS needs POSTGRESQL_URL." }
  ENV["POSTGRESQL_URL"] = Delay.before(url, Float(ENV.fetch("DELAY_MS")) / 1000)
  puts "Each round trip to the database waits #{ENV.fetch("DELAY_MS")} ms longer."
end
runners, skipped = Runner::CONTENDERS.keys.map { Runner.new(_1) }.partition { _1.load_error.nil? }
skipped.each { puts "Skipped #{_1.name}: #{_1.load_error}" }
abort "Run `rake compile` first." unless runners.first.name == Runner::OURS

comparison = Comparison.new(runners)
workloads.each { |workload| report(workload, comparison.measure(workload)) }
runners.each(&:close)

unless ENV["LIMITS"] == "no"
  puts "\ngrowth and memory"
  large = workloads.select { Workloads.large?(_1) }
  Limits.new(large).each { |label, figure, met| puts "  #{label}: #{figure}, #{verdict(met)}" }
end
