# frozen_string_literal: true

require_relative "../support/new_application"

# An application with four planted causes: an overridden reader, a patched builder, a query in a loop, and a view
# whose answer differs between the two gems.
RSpec.describe "trying the gem on an application", :generators do
  files = {
    "app/models/post.rb" => "class Post < ApplicationRecord\n  def title = super.upcase\nend",
    "config/initializers/pages.rb" => "JbuilderTemplate.define_method(:pages!) { |count| set!(:pages, count) }",
    "config/routes.rb" => "Rails.application.routes.draw { get ':view', to: 'posts#show', as: :post }",
    "app/controllers/posts_controller.rb" => <<~RUBY,
      class PostsController < ApplicationController
        def show
          20.times { Post.create!(title: "t", body: "b") } if Post.none?
          @posts = Post.order(:id)
          render params[:view], formats: :json
        end
      end
    RUBY
    "app/views/posts/index.json.jbuilder" => <<~RUBY,
      json.array! @posts do |post|
        json.title post.title
        json.others Post.where.not(id: post.id).count
        json.body post.body
        json.token SecureRandom.hex
      end
    RUBY
    "app/views/posts/paged.json.jbuilder" => "json.pages! 3",
    "app/views/posts/odd.json.jbuilder" => <<~RUBY,
      json.at Time.now.to_f
      json.rows([1]) { json.by Kernel.instance_method(:class).bind_call(binding.local_variable_get(:json)).name }
    RUBY
    "app/views/posts/unused.json.props" => "json.a 1",
    "test/pages_test.rb" => <<~RUBY,
      ENV["RAILS_ENV"] = "test"
      require_relative "../config/environment"
      require "rails/test_help"
      class PagesTest < ActionDispatch::IntegrationTest
        parallelize(workers: 2, **(Rails.gem_version >= Gem::Version.new("7") ? { threshold: 0 } : {}))
        ENV.fetch("VIEWS").split.each { |view| test(view) { get("/\#{view}") && assert_response(:success) } }
      end
    RUBY
    "spec/pages_spec.rb" => <<~RUBY
      ENV["RAILS_ENV"] = "test"
      require_relative "../config/environment"
      require "rspec/rails"
      RSpec.describe("pages", type: :request) do
        ENV.fetch("VIEWS").split.each { |view| it(view) { expect(get("/\#{view}")).to eq(200) } }
      end
    RUBY
  }

  before(:context) do
    @app = NewApplication.new("--api", gems: %w[jbuilder rspec-rails], requires: "props_template/jbuilder",
                                       keeps: %w[test])
    @app.sh("bin/rails g model Post title body --no-test-framework && bin/rails db:migrate db:test:prepare")
    files.each { |path, text| @app.write(path, text) }
  end

  it "shows the status" do
    expect(@app.sh("bin/rails props_template:status")).to include(
      "props_template_rs #{Props::VERSION}", Props::Native.vector_instructions,
      ".props: 1 view, handled by Props::Handler", ".jbuilder: 3 views, handled by Props::Jbuilder::Handler",
      "paged.json.jbuilder, because JbuilderTemplate#pages! (config/initializers/pages.rb:1)",
      "Post#title, because Post#title (app/models/post.rb:2) is not Rails' own."
    ).and(satisfy { !_1.include?("index.json") && !_1.include?("Post#body") })
  end

  it "fails the status while the jbuilder gem handles the views" do
    gemfile = @app.read("Gemfile")
    @app.write("Gemfile", gemfile.sub(/, require: .*/, ""))
    expect(@app.try_sh("bin/rails props_template:status"))
      .to match([include("JbuilderHandler. That is not this gem"), false])
  ensure
    @app.write("Gemfile", gemfile)
  end

  ["bin/rails test test/pages_test.rb", "bundle exec rspec -O /dev/null"].each do |command|
    it "sums up the comparisons of #{command}, and fails it for a difference" do
      same = @app.try_sh("PROPS_TEMPLATE_COMPARE=true VIEWS='index paged' #{command}")
      expect(same)
        .to match([/compared 1 view: 0 differed, and 2 never rendered.*index.json.jbuilder: 1 compared/m, true])
      expect(same.first).to include("paged.json.jbuilder, because it runs on the jbuilder gem")
      different = @app.try_sh("PROPS_TEMPLATE_COMPARE=true VIEWS='index odd' #{command}")
      message = 'odd.json.jbuilder differs from Jbuilder at $.rows[0].by: Jbuilder wrote "JbuilderTemplate"'
      expect(different).to match([include(message, "0 failures", "unused.json.props"), false])
    end
  end

  it "explains a page" do
    @app.write("config/initializers/explain.rb", "Props.config.explain = Rails.env.development?")
    @app.get("/index", "/paged")
    expect(@app.read("log/development.log")).to match(/index.json.jbuilder took [\d.]+ ms: queries [\d.]+, cache store/)
      .and match(/index.json.jbuilder:3 [\d.]+ ms in 20 runs: It runs 20 queries on Post/)
      .and match(/index.json.jbuilder:2 .* because Post#title \(app.models.post.rb:2\) is not Rails' own/)
      .and match(/paged.json.jbuilder took .*\n  It ran on the jbuilder gem, because JbuilderTemplate#pages!/)
    expect(@app.read("log/development.log")).not_to include("index.json.jbuilder:4 ")
  end
end
