# frozen_string_literal: true

# The tasks are in rakelib/. `rake -T` lists them.

desc "Run every test and check"
task default: %w[lint types cargo:test spec spec:gc spec:system]
