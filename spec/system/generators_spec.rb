# frozen_string_literal: true

require_relative "../support/new_application"

RSpec.describe "the generators", :generators do
  it "scaffold props views only once installed, and serve them through the layout" do
    app = NewApplication.new
    app.sh("bin/rails g scaffold Early title")
    expect(app.files("app/views/**/*.props")).to be_empty

    app.sh("bin/rails g props_template:install --layout")
    app.sh("bin/rails g scaffold Admin::Post title early:references key:token api_token && bin/rails db:migrate")
    strict = app.sh(%(bin/rails runner 'Admin::Post.create!(title: "<T>", early: Early.new); p Props.config.strict'))
    index, show, dug = app.get("/admin/posts.json", "/admin/posts/1.json", "/admin/posts.json?props_at=data.0")
    expect(show).to match("data" => include("id" => 1, "title" => "<T>", "early_id" => 1), "defers" => [],
                          "fragments" => [])
    expect(show["data"].keys).to eq(%w[id title early_id created_at updated_at])
    expect([index["data"], dug, strict]).to match([[show["data"]], show, end_with("true\n")])

    app.sh("bin/rails destroy scaffold Admin::Post && bin/rails destroy props_template:install --layout")
    expect(app.files("{app/views/**/*.props,config/initializers/props*}")).to be_empty
  end

  [[], %w[jbuilder]].each do |gems|
    it "scaffold an API-only application#{" that has Jbuilder" if gems.any?}, whose controller then uses the views" do
      app = NewApplication.new("--api", gems:)
      app.sh("bin/rails g props_template:install && bin/rails g scaffold Post title secret && bin/rails db:migrate")
      created = app.serve { JSON.parse(app.sh("curl -sf -d 'post[title]=T&post[secret]=s' #{_1}/posts.json")) }
      expect([created.keys,
              *app.get("/posts/1.json", "/posts.json")]).to eq([%w[id title created_at updated_at], created, [created]])
      expect(app.files("app/views/**/*.jbuilder")).to be_empty
    end
  end

  it "take the columns from the model or from the command, and can be undone" do
    app = NewApplication.new("--api")
    expect { app.sh("bin/rails g props_template:views User") }.to raise_error(/User has no table/)
    app.sh("bin/rails g model User name password_digest reset_token && bin/rails db:migrate")
    app.sh("bin/rails g props_template:views User && bin/rails g props_template:views Post title body")
    expect(%w[users/_user posts/_post].map { app.read("app/views/#{_1}.json.props") })
      .to eq(["json.extract! user, :id, :name, :created_at, :updated_at\n", "json.extract! post, :id, :title, :body\n"])
    app.sh("bin/rails destroy props_template:views Post")
    expect(app.files("app/views/*/*.props")).to eq(%w[_user index show].map { "app/views/users/#{_1}.json.props" })
  end

  it "leave Superglue's layout and scaffolds alone" do
    app = NewApplication.new
    app.write("config/initializers/superglue.rb", "module Superglue; end")
    app.write(layout = "app/views/layouts/application.json.props", "json.theirs 1")
    app.sh("bin/rails g props_template:install --layout --force && bin/rails g scaffold Post title")
    app.sh("bin/rails destroy props_template:install --layout")
    expect([app.files("app/views/**/*.props"), app.read(layout)]).to eq([[layout], "json.theirs 1"])
  end
end
