# frozen_string_literal: true

namespace :spec do
  desc "Run the native-heavy specs under Valgrind, and fail on any error or leak in the extension"
  task memcheck: :compile do
    require_relative "../spec/long/memcheck"
    reports = Memcheck.reports(RbConfig.ruby, "-S", "rspec", "--tag", "gc")
    abort "#{reports.join("\n\n")}\n\nValgrind made #{reports.size} reports on the extension." unless reports.empty?
  end
end
