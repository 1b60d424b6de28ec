# frozen_string_literal: true

# Boots a small application in a new Ruby, for what concerns a whole process, such as its reloader or its patches.
module OwnProcess
  APPLICATION = File.expand_path("own_process/application.rb", __dir__)

  # The lines that +script+ gives to `say`, and the warnings in the log. +views+ are in app/views/pages, and +before+
  # runs when Rails is loaded but the gem is not.
  def own_process(views, script, reloading: false, before: "", variables: {})
    Dir.mktmpdir("own", Rails.root) do |root|
      FileUtils.cp_r(File.expand_path("own_process/app", __dir__), root)
      FileUtils.mkdir_p("#{root}/app/views/pages")
      views.each { |name, source| File.write("#{root}/app/views/pages/#{name}", source) }
      program = "require #{APPLICATION.inspect}\n#{before}\nboot(reloading: #{reloading})\n#{script}"
      variables = { "RAILS_ENV" => "test", "DATABASE_URL" => "sqlite3:#{root}/own.sqlite3", **variables }
      output = run!(RbConfig.ruby, *$LOAD_PATH.map { "-I#{_1}" }, "-e", program, chdir: root, env: variables)
      output.scan(/^=> (.*)/).flatten
    end
  end
end
