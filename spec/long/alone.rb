# frozen_string_literal: true

# Runs each example by itself, in a fork of the application as it has just booted. A random order seldom puts a given
# example first, so it seldom shows what that example needs from the others.
require "rspec/core"
require_relative "../spec_helper"

extend Processes # rubocop:disable Style/MixinUsage

# RSpec's report, as a Hash.
def rspec(*arguments)
  in_fork do
    report = StringIO.new
    RSpec::Core::Runner.run(["--format", "json", *arguments], $stderr, report)
    JSON.parse(report.string)
  end
end

def passes_alone?(id)
  report = rspec(id)
  counts = report["summary"].values_at("example_count", "failure_count", "errors_outside_of_examples_count")
  return true if counts == [1, 0, 0]

  warn id, report.dig("examples", 0, "exception", "message") || report["messages"]
  false
end

ids = rspec("--dry-run", *ARGV)["examples"].pluck("id")
abort "There are no examples to run." if ids.empty?

failures = ids.count { |id| !passes_alone?(id) }
puts "#{ids.size} examples, #{failures} that fail alone"
exit failures.zero?
