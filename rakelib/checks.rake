# frozen_string_literal: true

def rspec(*arguments, **env) = ruby_with(env, "-S", "rspec", *arguments)

def ruby_with(env, *arguments) = sh(env.transform_keys(&:to_s), RbConfig.ruby, *arguments)

desc "Run the specs"
task(spec: :compile) { rspec }

namespace :spec do
  desc "Run the native-heavy specs under GC.stress, and most under compaction"
  task gc: :compile do
    rspec "--tag", "gc", GC: "stress"
    rspec "--exclude-pattern", "spec/{cache_stores,streaming_http}_spec.rb", GC: "compact", SEEDS: "5"
  end

  desc "Install the gem in every way, and swap it into Gemfiles"
  task(packaging: :compile) { rspec "--tag", "packaging", SYSTEM_SPECS: "1" }

  desc "Run the packaging, browser and demo specs"
  task(system: %i[compile client]) { rspec "spec/system", SYSTEM_SPECS: "1" }
end

desc "Run the engine's tests"
task("cargo:test") { sh "cargo test --locked --package props_engine" }

desc "Run rustfmt, clippy and RuboCop"
task :lint do
  ["Cargo.toml", "ext/props_engine/fuzz/Cargo.toml"].each do |manifest|
    sh "cargo fmt --manifest-path #{manifest} --all --check"
    sh "cargo clippy --manifest-path #{manifest} --workspace --all-targets -- -D warnings"
  end
  ruby Gem.bin_path("rubocop", "rubocop")
end
