# frozen_string_literal: true

require_relative "../support/new_application"

RSpec.describe "types" do
  describe "in the example application" do
    let(:root) { Dir.mktmpdir("example", Rails.root) }

    before do
      example = "#{Processes::PROJECT}/example"
      FileUtils.cp_r(%w[Rakefile app config db].map { "#{example}/#{_1}" }, root)
      FileUtils.cp_r(Dir["#{example}/client/{types,*.*}"], FileUtils.mkdir("#{root}/client").first)
      File.symlink("#{example}/client/node_modules", "#{root}/client/node_modules")
    end

    def rake(task) = attempt(*%w[bundle exec rake], task, chdir: root, env: { "BUNDLE_GEMFILE" => gemfile })

    def gemfile = "#{Processes::PROJECT}/Gemfile"

    def tsc = attempt("node_modules/.bin/tsc", "--strict", chdir: "#{root}/client")

    it "pass tsc until a key is renamed in a view" do
      expect([rake("props_template:types:check"), tsc]).to match([[/up to date/, true], ["", true]])

      view = "#{root}/app/views/posts/_post.json.props"
      File.write(view, File.read(view).sub("json.discussion", "json.thread"))
      expect(rake("props_template:types:check")).to match([%r{stale.*client/types/PostsPost.ts}m, false])
      expect([rake("props_template:types"), tsc])
        .to match([[/unknown \(\d+% typed/, true], [/Property 'discussion' does not exist/, false]])
    end
  end

  it "are written, kept up to date and checked in a new application" do
    app = NewApplication.new("--api", gems: %w[rbs], keeps: %w[test])
    app.sh("bin/rails generate model Post title:string")
    app.write("config/routes.rb", "Rails.application.routes.draw { resources :posts }")
    app.write("app/controllers/posts_controller.rb", "class PostsController < ApplicationController; end")
    app.write("app/views/posts/index.json.props", "json.array! Post.all, :id")
    expect(app.try_sh("bin/rails props_template:types")).to match([/the database has no tables/, false])

    app.write("config/initializers/types.rb", "Props.config.regenerate_types = true")
    app.sh("bin/rails db:migrate")
    app.get("/posts.json")
    expect(app.read("app/javascript/types/views/PostsIndex.ts")).to include("id: number;")

    app.write("app/views/posts/index.json.props", "json.size Post.all.to_a.sum(&:id) #: String")
    app.write("test/posts_test.rb", <<~RUBY)
      require "test_helper"
      class PostsTest < ActionDispatch::IntegrationTest
        parallelize(workers: 2)
        test("index") { assert_equal 200, get("/posts.json") }
      end
    RUBY
    expect(app.try_sh("bin/rails test").last).to be(true)
    expect(app.try_sh("PROPS_TEMPLATE_CHECK_TYPES=true bin/rails test"))
      .to match([%r{0 failures.*at size \(app/views/posts/index.json.props:1\): expected String, got Integer}m, false])
  end
end
