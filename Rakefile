# frozen_string_literal: true

# The tasks are in rakelib/. `rake -T` lists them.

# For what loads gems that the Gemfile lacks, such as Oj.
def outside_bundle(&) = defined?(Bundler) ? Bundler.with_unbundled_env(&) : yield

desc "Run every test and check"
task default: %w[lint types cargo:test spec spec:databases spec:gc spec:memcheck spec:system]
