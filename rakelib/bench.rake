# frozen_string_literal: true

desc "Compare speed with each peer that loads (PEERS=checkout:checkout ONLY=dsl,text LIMITS=no CHART=file.svg)"
task bench: :compile do
  # Peers are not in the Gemfile, so the benchmark runs outside the bundle.
  defined?(Bundler) ? Bundler.with_unbundled_env { ruby "bench/run.rb" } : ruby("bench/run.rb")
end
