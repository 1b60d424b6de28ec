# frozen_string_literal: true

ENV["RAILS_ENV"] = "production"

require "tmpdir"

# Rails takes the working folder as its root, and would put this gem's lib on a peer's load path.
Dir.chdir(Dir.mktmpdir("bench").tap { |root| at_exit { FileUtils.rm_rf(root) } })

# The Rails application in each contender's process. Its views are in bench/views.
class BenchApplication < Rails::Application
  config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
  config.paths["app/views"] = File.join(__dir__, "views")
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = "bench" * 16
  config.logger = Logger.new(nil)
  config.log_level = :warn
  config.hosts.clear
  redis = [:redis_cache_store, { url: ENV["REDIS_URL"], namespace: "bench#{Process.pid}" }] if ENV.key?("REDIS_URL")
  config.cache_store = redis || [:memory_store, { size: 1 << 30 }]
  config.action_controller.perform_caching = true
end

# In a shared database, each process has a schema of its own.
ENV["DATABASE_URL"] = ENV.fetch("POSTGRESQL_URL", "sqlite3:#{BenchApplication.config.root}/bench.sqlite3")
BenchApplication.initialize!
BenchApplication.routes.draw do
  get "/orders/pages/:page", to: "orders#show"
  get "/everyday/:page", to: "everyday#show"
  resources :orders, only: %i[show edit]
  resources(:customers, only: :show) { resources :orders, only: :edit }
  get "/:view", to: "pages#show"
end

if ENV.key?("POSTGRESQL_URL")
  schema = "bench_#{Process.pid}"
  ActiveRecord::Base.connection.create_schema(schema)
  ActiveRecord::Base.establish_connection(url: ENV.fetch("POSTGRESQL_URL"), schema_search_path: schema)
  at_exit { ActiveRecord::Base.connection.drop_schema(schema) }
end

ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table(:posts) { |table| table.string :title, :body }
  create_table :comments do |table|
    table.references :post
    table.string :author, :body
  end
end

class Post < ActiveRecord::Base
  has_many :comments
end

class Comment < ActiveRecord::Base; end

class PagesController < ActionController::Base
  def self.get(view, rows) = request("/#{view}?page=2", rows)

  # A whole request, through the middleware and the router.
  def self.request(url, rows = nil)
    env = Rack::MockRequest.env_for(url, "HTTP_ACCEPT" => "application/json", "rows" => rows)
    _status, _headers, body = Rails.application.call(env)
    (+"").tap { |text| body.each { |chunk| text << chunk } }
  ensure
    body&.close
  end

  def show
    @rows = request.env["rows"]
    render params[:view]
  end
end
