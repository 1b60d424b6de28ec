# frozen_string_literal: true

require "tmpdir"

desc "Run the RSpec suite of a props_template checkout, unchanged, against this lib"
task :compat, %i[checkout fragment_format] => :compile do |_, args|
  suite = File.join(args.fetch(:checkout) { abort "usage: rake compat[path/to/props_template]" }, "spec")
  Dir.mktmpdir do |root|
    # The suite requires ../lib, so it runs from a copy that has this lib beside it.
    cp_r suite, root, verbose: false
    ln_s File.expand_path("lib"), root, verbose: false
    File.write("#{root}/boot.rb", <<~RUBY)
      %w[logger rails action_controller props_template].each { |name| require name }
      Props.config.fragment_format = :#{args.fetch(:fragment_format, "superglue_v2")}
    RUBY
    ruby "-Ilib", "-S", "rspec", "-r", "./boot", chdir: root
  end
end
