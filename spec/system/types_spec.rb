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

  describe "learned in a new application" do
    let(:app) { NewApplication.new("--api", keeps: %w[test]) }

    before do
      app.sh("bin/rails generate model Post && bin/rails db:migrate")
      app.write("config/routes.rb", "Rails.application.routes.draw { resources :posts }")
      app.write("app/controllers/posts_controller.rb", "class PostsController < ApplicationController; end")
      app.write("app/views/posts/index.json.props", "json.score JSON.parse(params[:score])")
    end

    # A test for each score. Each waits for a second worker, so that no one process sees them all.
    def write_suite(*scores, status: 200)
      app.write("test/posts_test.rb", <<~RUBY)
        require "test_helper"
        class PostsTest < ActionDispatch::IntegrationTest
          parallelize(workers: 2)
          setup do
            FileUtils.touch("tmp/worker-\#{Process.ppid}-\#{Process.pid}")
            Timeout.timeout(60) { sleep 0.05 until Dir["tmp/worker-\#{Process.ppid}-*"].many? }
          end
          #{scores}.each do |score|
            test(score.to_json) { assert_equal #{status}, get("/posts.json", params: { score: score.to_json }) }
          end
        end
      RUBY
    end

    # Without the variable, Rails 7 runs a small suite in one process.
    def learn = app.try_sh("PARALLEL_WORKERS=2 bin/rails props_template:types:learn")

    def check = app.try_sh("PARALLEL_WORKERS=2 PROPS_TEMPLATE_CHECK_TYPES=true bin/rails test")

    def learned = app.read("config/learned_types.json")

    def kinds = JSON.parse(learned).dig("values", "posts/index").values

    def type = app.read("app/javascript/types/views/PostsIndex.ts")[/score: (.*);/, 1].split(" | ")

    it "come from each worker, are checked, and outlast a failing suite" do
      write_suite(1, "high")
      expect(learn).to match([/2 runs.*0 failures, 0 errors/, true])
      expect([kinds, type]).to match([[%w[integer string]], match_array(%w[number string null])])
      expect { expect(learn.last).to be(true) }.not_to(change { learned })
      expect(check).to match([/checked the types of 1 view/, true])

      write_suite(1, true)
      expect(check).to match([/0 failures, 0 errors.*at score .*expected \(Integer \| String\)\?, got bool/m, false])

      write_suite(1, true, status: 404)
      expect(learn).to match([/2 failures/, false])
      expect([kinds, type]).to match([[%w[boolean integer string]], match_array(%w[boolean number string null])])

      app.write("config/learned_types.json", "<<<<<<< HEAD\n#{learned}")
      expect(learn).to match([%r{^config/learned_types.json is damaged}, false])
      expect(learned).to start_with("<<<<<<< HEAD")
    end
  end
end
