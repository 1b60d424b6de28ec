# frozen_string_literal: true

# The application of OwnProcess, and the methods that its scripts call.
%w[logger rails action_controller/railtie action_view/railtie active_record/railtie].each { require _1 }

class Own < Rails::Application
  config.root = Dir.pwd
  config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
  config.eager_load = false
  config.secret_key_base = "own" * 24
  config.logger = Logger.new($stdout, formatter: proc { "=> #{_4}\n" })
  config.log_level = :warn
  config.hosts.clear
  config.yjit = false
  config.active_record.sqlite3_production_warning = false if Rails.version.start_with?("7.0", "7.1")
  config.cache_store = :memory_store
  config.action_controller.perform_caching = true
  config.action_dispatch.show_exceptions = Rails.gem_version >= Gem::Version.new("7.1") && :none
end

def boot(reloading:)
  require "props_template/jbuilder"
  Own.config.cache_classes = !reloading
  Own.initialize!
  create_library
end

def create_library
  ActiveRecord::Schema.verbose = false
  ActiveRecord::Schema.define do
    create_table(:books) { |table| table.string(:title) && table.timestamps }
    create_table(:notes) { |table| table.references(:book) && table.string(:text) }
  end
  %w[One Two].each { |title| Book.create!(title:, created_at: Time.utc(2025)).notes.create!(text: "On #{title}") }
end

Own.routes.append { get("/page", to: "pages#show") && resources(:books) }

def say(value) = puts("=> #{value}")

# The body of the view +name+. The block runs in the action, in place of its `render`.
def get(name = nil, format: "application/json", &action)
  env = Rack::MockRequest.env_for("/page", "HTTP_ACCEPT" => format, "own.action" => action || proc { render name })
  body = Own.call(env).last
  body.to_enum.to_a.join.chomp
ensure
  body&.close
end
