# frozen_string_literal: true

require "logger"
require "rails"
require "action_controller/railtie"
require "action_view/railtie"
require "active_record/railtie"
require "props_template"
require "securerandom"
require "tmpdir"

# A new database for each run, so that there is nothing to set up.
data = Dir.mktmpdir("props-example").tap { |folder| at_exit { FileUtils.rm_rf(folder) } }
ENV["DATABASE_URL"] = "sqlite3:#{data}/example.sqlite3?pool=16&timeout=5000"

module Example
  class Application < Rails::Application
    config.root = File.expand_path("..", __dir__)
    config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
    config.eager_load = true
    config.cache_classes = true
    config.secret_key_base = SecureRandom.hex(64)
    config.logger = Logger.new($stderr)
    config.log_level = :warn
    config.public_file_server.enabled = true
    config.cache_store = :memory_store
    config.action_controller.perform_caching = true

    # The client is Superglue 1. With the superglue gem, the stand-in gem sets this.
    config.props_template.fragment_format = :superglue_v1

    # `rake props_template:types` writes the client's types here.
    config.props_template.types_path = "client/types"
  end
end

Rails.application.initialize!
require_relative "../db/setup"
