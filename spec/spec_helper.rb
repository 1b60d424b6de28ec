# frozen_string_literal: true

require_relative "support/application"
require_relative "support/interrupting"
require_relative "support/parcels"
require_relative "support/processes"
require_relative "support/rendering"
require_relative "support/shortcutting"

RSpec.configure do |config|
  config.include Rendering
  config.after { remove_deployed_views }
  config.after { close_responses }
  config.include Interrupting
  config.include Processes
  config.include Shortcutting
  config.extend Shortcutting::Law
  config.disable_monkey_patching!
  config.order = :random
  Kernel.srand(config.seed)

  # These install gems or drive a browser. Rake tasks run them.
  config.define_derived_metadata(file_path: %r{spec/system/}) { |metadata| metadata[:system] = true }
  config.filter_run_excluding :system unless ENV["SYSTEM_SPECS"]
  config.filter_run_excluding :database if ENV["NO_DATABASE"]

  # A process's first stream is spooled. spec/compatibility/guest_spec.rb tests that, and any other may come first.
  config.before(file_path: %r{spec/streaming/}) { Props::Statements.watch }
  config.before { Rails.cache.clear }
  config.after(:each, :database) { [Note, Book].each(&:delete_all) }
  # `raw_connection` turns them off for as long as the connection is not returned, and a stream then cannot wait.
  config.after(:each, :database) { Book.connection.enable_lazy_transactions! }

  if ENV["GC"] == "compact"
    config.before(:suite) { GC.verify_compaction_references(toward: :empty) }
    config.before { GC.compact }
  elsif GC.respond_to?(:compact)
    # A compaction breaks version 2.1 of RBS's parser for each later example of the process.
    config.after { raise "Compact only inside `in_fork`." if GC.stat(:compact_count).positive? }
  end
end
