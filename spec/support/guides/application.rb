# frozen_string_literal: true

# An application with what Rails' guides teach about models, associations and routing. It runs in a process of its own.
ENV["RAILS_ENV"] = "test"

%w[logger tmpdir rails action_controller/railtie action_view/railtie active_record/railtie active_job/railtie
   active_storage/engine action_text/engine props_template/jbuilder].each { require _1 }

class Guides < Rails::Application
  config.root = Dir.pwd
  config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
  config.eager_load = false
  config.cache_classes = true
  config.action_view.cache_template_loading = false
  config.secret_key_base = "guides" * 12
  config.logger = Logger.new($stderr, level: :warn)
  config.log_level = :warn
  config.hosts.clear
  config.time_zone = "Berlin"
  config.cache_store = :memory_store
  config.action_controller.perform_caching = true
  config.active_storage.service_configurations = { local: { service: "Disk", root: Dir.pwd } }
  config.active_storage.service = :local

  def self.since?(version) = Rails.gem_version >= Gem::Version.new(version)
end

ENV["DATABASE_URL"] = "sqlite3::memory:"
Guides.initialize!
if Guides.since?("7.0")
  ActiveRecord::Encryption.configure(primary_key: "p", deterministic_key: "d", key_derivation_salt: "s")
end
I18n.backend.store_translations(:en, states: { draft: "Draft", out: "Published" })

class PagesController < ActionController::Base
  prepend_view_path Dir.pwd

  def show
    @books = Book.order(:id).limit(params[:rows])
    @books = @books.preload(preloads) if params[:preload] == "true"
    render template: params[:view]
  end

  private

  def preloads = Book.reflect_on_all_associations.reject { _1.scope&.arity&.nonzero? }.map(&:name)
end

%w[schema models rows routes].each { require_relative _1 }
