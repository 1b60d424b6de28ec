# frozen_string_literal: true

desc "Compare speed with each peer that loads (PEERS=checkout:checkout ONLY=dsl,text LIMITS=no DELAY_MS=0.5)"
task bench: :compile do
  outside_bundle { ruby "bench/run.rb" }
end

desc "Time the types of a generated application with 500 views"
task "bench:types" => :compile do
  outside_bundle { ruby "-Ilib", "bench/types.rb" }
end
