# frozen_string_literal: true

ENV["RAILS_ENV"] = "test"

require "logger"
require "rails"
require "action_controller/railtie"
require "action_view/railtie"
require "inertia_rails"
require "props_template"
require "props_template/jbuilder"

# One Inertia page, in both dialects.
class InertiaApplication < Rails::Application
  config.root = __dir__
  config.load_defaults "#{Rails::VERSION::MAJOR}.#{Rails::VERSION::MINOR}"
  config.eager_load = false
  config.secret_key_base = "spec" * 16
  config.logger = Logger.new($stderr, level: :fatal)
  config.log_level = :fatal
  config.cache_store = :memory_store
  config.hosts.clear
  config.public_file_server.enabled = true
  config.paths["app/views"] = "views"
  config.props_template.strict = true
end

InertiaRails.configure do |config|
  config.use_script_element_for_initial_page = true
  config.always_include_errors_hash = true
end

InertiaApplication.initialize!
InertiaApplication.routes.draw do
  %w[props jbuilder unnamed].each { |action| get action, controller: :tickets, action: }
end

class TicketsController < ActionController::Base
  TITLE = "</script><script>document.title = 'broken'</script> & é"

  # The blocks that ran, as one Array for each request.
  cattr_accessor :runs, default: []

  layout "application"
  inertia_share shared: "yes"
  helper_method :ran

  before_action do
    runs << (@ran = [])
    @title = TITLE
    @page = params.fetch(:page, 1).to_i
  end

  def props = render(inertia: "Tickets/Index", props: view_props)

  def jbuilder = render(inertia: "Tickets/Index", props: view_props)

  def unnamed = render(inertia: view_props(:props).merge(extra: InertiaRails.optional { 1 }))

  private

  def ran(name) = @ran << name
end
