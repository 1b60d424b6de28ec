# frozen_string_literal: true

IN_PROCESS = %w[--exclude-pattern spec/{caching/stores,streaming/http}_spec.rb].freeze

# The types use the parser of RBS, whose version 2.1 crashes after a compaction. The guides' law has its own process.
COMPACTABLE = %w[
  --exclude-pattern spec/{caching/stores,streaming/http,tools/types/*,*/*types,laws/guides}_spec.rb
].freeze

AHEAD = %w[spec/loading spec/laws/loading_spec.rb --tag ahead].freeze

# The runtime checker cannot wrap a BasicObject, and its wrapper on a key hook would count as an override.
UNWRAPPABLE = %w[::Props::Jbuilder::Template ::Props::Native::Jbuilder ::Props::KeyHooks].freeze

def rspec(*arguments, **env) = sh(env.transform_keys(&:to_s), RbConfig.ruby, "-S", "rspec", *arguments)

desc "Run the specs"
task(spec: :compile) { rspec }

SPEC_PARTS.each_with_index do |name, part|
  task name => :compile do
    files = Dir["spec/**/*_spec.rb"].grep_v(%r{\Aspec/system/})
    rspec(*files.select.with_index { |_, index| index % SPEC_PARTS.size == part })
  end
end

namespace :spec do
  desc "Run the native-heavy specs under GC.stress, and most under compaction"
  task gc: :compile do
    rspec "--tag", "gc", GC: "stress"
    rspec(*COMPACTABLE, GC: "compact", SEEDS: "5")
  end

  desc "Run the specs that use a database on PostgreSQL and on MariaDB, and those of queries ahead behind PgBouncer"
  task databases: :compile do
    require_relative "../spec/support/database_servers"
    DatabaseServers.postgresql do |url|
      rspec "--tag", "database", SPEC_DATABASE_URL: url
      rspec(*AHEAD, SPEC_DATABASE_URL: "#{url}?prepared_statements=false")
      DatabaseServers.pgbouncer(url) { |urls| urls.each { rspec(*AHEAD, SPEC_DATABASE_URL: _1) } }
    end
    DatabaseServers.mariadb { |url| rspec "--tag", "database", SPEC_DATABASE_URL: url }
  end

  desc "Install the gem in every way, and swap it into Gemfiles"
  task(packaging: :compile) { rspec "--tag", "packaging", SYSTEM_SPECS: "1" }

  desc "Run the packaging, generator, browser, OpenAPI and demo specs"
  task(system: %i[compile client partner]) { rspec "spec/system", SYSTEM_SPECS: "1" }
end

desc "Validate the signatures"
task("types:validate") { ruby "-e", "load Gem.bin_path('rbs', 'rbs')", "--", "-I", "sig", "validate", "--silent" }

desc "Validate the signatures, and check them against the calls that the specs make"
task types: %w[compile types:validate] do
  rspec "--tag", "~wrong_types", *IN_PROCESS,
        RUBYOPT: "#{ENV.fetch("RUBYOPT", nil)} -rrbs/test/setup", SEEDS: "5",
        RBS_TEST_TARGET: "Props,Props::*", RBS_TEST_OPT: "-I sig", RBS_TEST_LOGLEVEL: "error",
        RBS_TEST_SKIP: UNWRAPPABLE.join(",")
end

desc "Run the tests of the engine and the compiler"
task("cargo:test") { sh "cargo test --locked --package props_engine --package props_compiler" }

desc "Run rustfmt, clippy and RuboCop"
task :lint do
  ["Cargo.toml", "ext/props_engine/fuzz/Cargo.toml"].each do |manifest|
    sh "cargo fmt --manifest-path #{manifest} --all --check"
    sh "cargo clippy --manifest-path #{manifest} --workspace --all-targets -- -D warnings"
  end
  ruby Gem.bin_path("rubocop", "rubocop")
end
