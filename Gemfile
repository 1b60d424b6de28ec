# frozen_string_literal: true

source "https://rubygems.org"

gemspec

rails = ENV.fetch("RAILS_VERSION", nil)&.then { |version| "~> #{version}.0" } || ">= 6.1"
if ENV.key?("RAILS_CHECKOUT")
  gem "rails", path: ENV.fetch("RAILS_CHECKOUT")
else
  %w[actionmailer actionpack activerecord railties].each { |name| gem name, rails }
end

# The cache stores of Rails 7.1 to 8.0 make their pool in a way that connection_pool 3 refuses.
gem "connection_pool", *("< 3" if rails.match?(/~> (6|7|8\.0)/))
gem "dalli"
gem "puma"
gem "rake"
gem "rake-compiler"
gem "redis"
gem "rspec"
gem "sqlite3", rails.match?(/~> (6\.1|7\.0)/) ? "~> 1.4" : ">= 1.4"

# Rails before 7.1 uses these without declaring them, and Ruby 3.4 stopped providing them.
%w[base64 bigdecimal drb mutex_m].each { |name| gem name } if Gem.ruby_version >= Gem::Version.new("3.4")

# Debian 12 has no rb_sys, which only cross-compiling needs.
gem "rb_sys" if ENV.key?("RUBY_TARGET")

# bin/setup leaves these files when it installs only what the demo or the specs need.
%w[mysql2 pg rbs].each { |name| gem name } unless File.exist?("#{__dir__}/.bundle/no-databases")
%w[rubocop selenium-webdriver].each { |name| gem name } unless File.exist?("#{__dir__}/.bundle/no-checks")
