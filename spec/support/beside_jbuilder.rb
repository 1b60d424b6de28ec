# frozen_string_literal: true

# Runs a small application outside the bundle, where the system's jbuilder gem can be loaded.
module BesideJbuilder
  APPLICATION = <<~'RUBY'
    %w[logger rails action_controller/railtie action_view/railtie jbuilder props_template/jbuilder].each { require _1 }
    Class.new(Rails::Application) do
      config.eager_load = false
      config.cache_store = :memory_store
      config.action_controller.perform_caching = true
      config.log_level = :warn
      config.logger = Logger.new($stdout, formatter: proc { "=> #{_4}\n" })
    end.initialize!
    # Jbuilder 2.10 passes these keywords as a Hash, which Ruby 3 refuses.
    ActionView::Base.include(Module.new { def cache_fragment_name(key, hash = {}, **more) = super(key, **hash, **more) })
    def say(value) = puts("=> #{value}")
    def show(name, **assigns) = say(ActionController::Base.render("pages/#{name}", formats: :json, assigns:))
  RUBY

  def self.included(group)
    group.before { skip "The jbuilder gem is missing." unless attempt(RbConfig.ruby, "-e", "gem 'jbuilder'").last }
  end

  # The lines that +script+ gives to `say` and `show`, and the warnings in the log. +views+ are in app/views/pages.
  def beside_jbuilder(views, script)
    Dir.mktmpdir("beside", Rails.root) do |root|
      FileUtils.mkdir_p("#{root}/app/views/pages")
      views.each { |name, source| File.write("#{root}/app/views/pages/#{name}", source) }
      output = run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", APPLICATION + script, chdir: root)
      output.scan(/^=> (.*)/).flatten
    end
  end
end
