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

desc "Run the specs on a checkout of Rails, whose own dependencies must be installed. Other arguments go to RSpec"
task "spec:rails", %i[checkout] => :compile do |_, args|
  checkout = File.expand_path(args.fetch(:checkout) { abort "usage: rake spec:rails[path/to/rails]" })
  abort "#{checkout} is no checkout of Rails." unless File.file?("#{checkout}/RAILS_VERSION")

  puts "Rails #{File.read("#{checkout}/RAILS_VERSION")}"
  outside_bundle do
    folders = [*Dir["#{checkout}/{acti*,railties}/lib"], *ENV.fetch("RUBYLIB", nil)]
    rspec(*args.extras, RUBYLIB: folders.join(File::PATH_SEPARATOR), RAILS_CHECKOUT: checkout)
  end
end

namespace :jbuilder do
  checkout = ->(args) { File.expand_path(args.fetch(:checkout) { abort "Give the path of a Jbuilder checkout." }) }

  desc "Run the builder and template tests of a Jbuilder checkout, unchanged, against our builder"
  task :compat, %i[checkout] => :compile do |_, args|
    outside_bundle { ruby "-Ilib", "spec/long/jbuilder_compat.rb", checkout.call(args) }
  end

  desc "Compare generated .jbuilder views with a Jbuilder checkout, with cold and warm caches"
  task :differential, %i[checkout seeds] => :compile do |_, args|
    outside_bundle do
      ruby "-Ilib", "spec/long/jbuilder_differential.rb", checkout.call(args), args.fetch(:seeds, "3000")
    end
  end
end
