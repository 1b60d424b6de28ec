# frozen_string_literal: true

# Renders a page of records in each dialect with the installed gem, whose extension must be that of one Ruby version.
ENV["DATABASE_URL"] = "sqlite3::memory:"
%w[tmpdir logger rails action_controller/railtie active_record/railtie].each { |name| require name }
require "props_template/jbuilder"

class Precompiled < Rails::Application
  config.root = Dir.mktmpdir.tap { |root| at_exit { FileUtils.rm_rf(root) } }
  config.eager_load = false
  config.logger = Logger.new(nil)
end
Precompiled.initialize!

ActiveRecord::Base.connection.create_table(:posts) do |table|
  table.string :title
  table.timestamps
end
class Post < ActiveRecord::Base; end
20.times { |number| Post.create!(title: "#{"é" * number}</script>, and text enough for a vector") }

expected = Post.all.map { |post| { title: post.title, at: post.created_at.to_i } }.to_json
source = "json.array!(Post.all) { |post| json.title post.title; json.at post.created_at.to_i }"
%i[props jbuilder].each do |type|
  page = ActionController::Base.render(inline: source, type:).chomp
  abort "The #{type} page is wrong: #{page}" unless page == expected
end

library = $LOADED_FEATURES.grep(/props_template_rs\.so\z/).first
installed = library.start_with?(ENV.fetch("GEM_HOME")) && library.include?("/#{ARGV.fetch(0)}/props_template_rs.so")
abort "The wrong extension was loaded: #{library}" unless installed

vectors = Props::Native.vector_instructions
abort "Escaping uses #{vectors}." unless vectors == ENV.fetch("VECTORS", vectors)
puts "Both pages are right on Ruby #{RUBY_VERSION}, #{RUBY_PLATFORM}, with #{vectors}."
