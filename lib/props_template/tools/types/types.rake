# frozen_string_literal: true

# A view with an error fails the task, but only after the others have had their turn.
generating = lambda do |&block|
  require_relative "generation"
  generation = Props::Types::Generation.new
  (generation.warnings + generation.errors).each { |message| warn message }
  block.call(generation)
  exit 1 if generation.errors.any?
rescue Props::Types::Error => e
  abort e.message
end

desc "Write TypeScript types and OpenAPI documents for the JSON views"
task "props_template:types" => :environment do
  generating.call { |generation| puts generation.write }
end

desc "Fail if the generated types are stale"
task "props_template:types:check" => :environment do
  generating.call do |generation|
    staleness = generation.staleness
    staleness ? abort(staleness) : puts("The types are up to date.")
  end
end

desc "Run the test suite, or COMMAND, and record the types that it shows"
task "props_template:types:learn" => :environment do
  require_relative "learning/learning"
  learning = Props::Types::Learning.new
  has_passed = learning.run(ENV.fetch("COMMAND") { Props::Types::Learning.default_command })
  puts learning.report.lines
  generating.call { |generation| puts generation.write }
  exit 1 if !has_passed || learning.report.failed?
rescue Props::Types::Error => e
  abort e.message
end
