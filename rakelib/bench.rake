# frozen_string_literal: true

desc "Compare speed with each peer that loads (PEERS=checkout:checkout ONLY=dsl,text LIMITS=no)"
task bench: :compile do
  outside_bundle { ruby "bench/run.rb" }
end
