# frozen_string_literal: true

desc "Fuzz the cache entry reader, the path parser and the URL builder (needs cargo-fuzz)"
task :fuzz, [:seconds] do |_, args|
  %w[cache_entry dig_path page_url].each do |target|
    # cargo-fuzz passes flags that only a nightly compiler takes without this.
    sh({ "RUSTC_BOOTSTRAP" => "1", "CARGO_TARGET_DIR" => nil }, "cargo", "fuzz", "run", target, "--",
       "-max_total_time=#{args.fetch(:seconds, 60)}", "-dict=fuzz/entry.dict", "-verbosity=0", "-print_final_stats=1",
       chdir: "ext/props_engine")
  end
end

desc "Compare generated templates, and a shared cache store, with a props_template checkout"
task :differential, %i[checkout seeds] => :compile do |_, args|
  checkout = args.fetch(:checkout) { abort "usage: rake differential[path/to/props_template]" }
  outside_bundle { ruby "spec/long/differential.rb", File.expand_path(checkout), args.fetch(:seeds, "500") }
end

desc "Load the example application under Puma, checking each body and the memory"
task :soak, [:requests] => :compile do |_, args|
  ruby "spec/long/soak.rb", args.fetch(:requests, "100000")
end

desc "Run each example by itself, to find those that need another to run first"
task "spec:alone", %i[path] => :compile do |_, args|
  ruby "-Ilib", "spec/long/alone.rb", args.fetch(:path, "spec")
end

desc "Compile every .props and .jbuilder view under a folder, and check that each still parses on the same lines"
task :rewrite, %i[folder] => :compile do |_, args|
  ruby "-Ilib", "spec/long/rewrite.rb", args.fetch(:folder) { abort "usage: rake rewrite[path/to/application]" }
end
