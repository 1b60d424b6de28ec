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
    expect(show["data"].keys).to eq(%w[id title early_id created_at updated_at url])
    expect([index["data"], dug, strict]).to match([[show["data"]], show, end_with("true\n")])

    app.sh("bin/rails destroy scaffold Admin::Post && bin/rails destroy props_template:install --layout")
    expect(app.files("{app/views/**/*.props,config/initializers/props*}")).to be_empty
  end

  # What curl and fetch accept, and what axios does.
  accepted = ["*/*", "application/json", "application/json, text/plain, */*"]

  # The status and the JSON of each action. A full application answers JSON to a path that ends in .json.
  def request_each_action(app, accept, ending)
    app.serve do |url|
      call = lambda do |method, path, body = nil|
        data = "-H 'Content-Type: application/json' -d '#{body.to_json}'" if body
        response = app.sh("curl -si -X #{method} -H 'Accept: #{accept}' #{data} #{url}#{path}#{ending}")
        head, json = response.split("\r\n\r\n")
        [head[/ \d+/].to_i, json && JSON.parse(json)]
      end
      created = call.call("POST", "/posts", { post: { title: "T", secret: "s" } })
      path = "/posts/#{created.last["id"]}"
      [created, call.call("GET", "/posts"), call.call("GET", path), call.call("PATCH", path, { post: { title: "U" } }),
       call.call("PATCH", path, { post: { title: "" } }), call.call("DELETE", path)]
    end
  end

  [[], %w[--api]].product([[], %w[jbuilder]]).each do |options, gems|
    it "scaffold a controller that uses the views, for rails new #{options.join} #{"with Jbuilder" if gems.any?}" do
      app = NewApplication.new(*options, gems:)
      app.sh("bin/rails g props_template:install && bin/rails g scaffold Post title secret && bin/rails db:migrate")
      app.write("app/models/post.rb", "class Post < ApplicationRecord; validates :title, presence: true; end")
      app.write("config/initializers/open.rb",
                "Rails.application.config.action_controller.allow_forgery_protection = false")
      post = ->(title) { match(%w[id created_at updated_at url].index_with(anything).merge("title" => title)) }
      accepted.each do |accept|
        expect(request_each_action(app, accept, options.empty? ? ".json" : "")).to match(
          [[201, post["T"]], [200, [post["T"]]], [200, post["T"]], [200, post["U"]], [422, include("title")], [204,
                                                                                                               nil]]
        )
      end
      expect(app.files("app/views/**/*.jbuilder")).to be_empty
    end
  end

  it "scaffold rich text and attachments" do
    app = NewApplication.new(keeps: %w[action-text active-storage])
    app.sh("bin/rails g props_template:install && bin/rails active_storage:install")
    app.sh("bin/rails railties:install:migrations FROM=action_text")
    app.sh("bin/rails g scaffold Post body:rich_text cover:attachment photos:attachments && bin/rails db:migrate")
    app.write("seed.rb", <<~RUBY)
      file = -> { { io: StringIO.new("x"), filename: "x.txt" } }
      ActiveJob::Base.queue_adapter = :test
      Post.create!(body: "Hi", cover: file.call, photos: [file.call])
      Post.create!
    RUBY
    app.sh("bin/rails runner seed.rb")
    expect(app.get("/posts.json").first).to match(
      [include("body" => /Hi/, "cover" => /x.txt\z/, "photos" => [{ "id" => anything, "url" => /x.txt\z/ }]),
       include("body" => "", "cover" => nil, "photos" => [])]
    )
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
