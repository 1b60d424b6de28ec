# frozen_string_literal: true

namespace :inertia do
  desc "Test view_props against an inertia-rails checkout, and its React client in Chromium"
  task :compat, %i[checkout] => :compile do |_, args|
    lib = File.expand_path("lib", args.fetch(:checkout) { abort "Give the path of an inertia-rails checkout." })
    sh "npm install --silent --no-package-lock && npm run --silent build", chdir: "spec/long/inertia"
    ruby "-Ilib", "-I#{lib}", "-S", "rspec", "--options", File::NULL, *Dir["spec/long/inertia/{compat,law}.rb"]
  end
end
