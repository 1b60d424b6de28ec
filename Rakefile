# frozen_string_literal: true

require_relative "rakelib/support/side_by_side"

# The tasks are in rakelib/. `rake -T` lists them.

# The specs are split by file into this many parts, which can run side by side.
SPEC_PARTS = (1..4).map { |number| "spec:part#{number}" }.freeze

# For what loads gems that the Gemfile lacks, such as Oj.
def outside_bundle(&) = defined?(Bundler) ? Bundler.with_unbundled_env(&) : yield

# Runs tasks two at a time, or JOBS at a time. Put the longest first. The caller must depend on `compile`: the forks
# then skip that task, which would replace the extension while another job loads it.
def side_by_side(*names)
  names = names.flat_map { |name| name == "spec" ? SPEC_PARTS : name }
  at_once = [Integer(ENV.fetch("JOBS", 2)), 1].max
  failed = SideBySide.new(at_once:) { |name| Rake::Task[name].invoke }.run(names)
  abort "These tasks failed: #{failed.join(", ")}" unless failed.empty?
end

desc "Run the checks to pass before a commit"
task(default: :compile) { side_by_side("lint", "spec", "cargo:test", "types:validate") }

desc "Run every test and check"
task all: :compile do
  side_by_side("spec:system", "types", "spec:gc", "spec:memcheck", "spec:databases", "lint", "spec", "cargo:test")
end

desc "Run the named tasks side by side, as in together[spec:gc,spec]"
task(together: :compile) { |_, names| side_by_side(*names.to_a) }
