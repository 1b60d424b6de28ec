# frozen_string_literal: true

ENV["RAILS_ENV"] = "test"
ENV["PROPS_TEMPLATE_ALLOW_UNTESTED_RAILS"] = "true" # For Rails' main branch, also in the processes that specs start.

require "logger"
require "tmpdir"
require "rails"
require "action_controller/railtie"
require "action_view/railtie"
require "active_record/railtie" unless ENV["NO_DATABASE"]
require "props_template"

# The Rails application that the specs send requests to.
class SpecApplication < Rails::Application
  config.root = Dir.mktmpdir("props-spec")
  config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = "spec" * 16
  config.logger = Logger.new(nil)
  config.log_level = :warn
  config.hosts.clear
  config.cache_store = :memory_store, { size: 1 << 28 }
  config.action_controller.perform_caching = true
  config.action_dispatch.show_exceptions = Rails.gem_version >= Gem::Version.new("7.1") && :none
  config.i18n.available_locales = %i[en de]

  # Many applications raise on a deprecation, so the gem must cause none.
  config.active_support.deprecation = lambda do |message, _callstack|
    message.include?("/lib/props_template") ? raise(message) : warn(message)
  end
end

owner = Process.pid
at_exit { FileUtils.rm_rf(SpecApplication.config.root) if Process.pid == owner }

ENV["DATABASE_URL"] = ENV.fetch("SPEC_DATABASE_URL", "sqlite3:#{SpecApplication.config.root}/spec.sqlite3")
SpecApplication.initialize!
SpecApplication.routes.draw do
  get "/page", to: "pages#show"
  get "/api", to: "api#show"
  match "/own", via: :all, to: ->(env) { env["spec.assigns"].fetch(:own).action(:show).call(env) }
end

# Takes its instance variables, and anything else to do, from the request's env.
module ScriptedAction
  def show
    request.env["spec.assigns"].each { |name, value| instance_variable_set(:"@#{name}", value) }
    instance_exec(&request.env["spec.action"]) if request.env["spec.action"]
  end
end

class ApplicationController < ActionController::Base; end

class PagesController < ApplicationController
  include ScriptedAction

  fragment_cache_key { @tenant }
end

class ApiController < ActionController::API
  include ScriptedAction
end

require_relative "models" unless ENV["NO_DATABASE"]
