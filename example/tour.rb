# frozen_string_literal: true

# What `bin/demo` prints: requests to the example application, and its answers.
require_relative "config/environment"

def get(url)
  puts "GET #{url}"
  response = Rack::MockRequest.new(Rails.application).get(url, "HTTP_ACCEPT" => "application/json",
                                                               "HTTP_HOST" => "localhost")
  response.ok? ? JSON.parse(response.body) : abort("The application answered #{response.status}.")
end

def step(title)
  puts "\n== #{title}"
  yield.tap { |answer| puts JSON.pretty_generate(answer) }
end

def cache_activity(&)
  counts = Hash.new(0)
  count = ->(name, *) { counts[name[/\A!?\w+/]] += 1 }
  ActiveSupport::Notifications.subscribed(count, /\A(cache_(read|read_multi|write_multi)|sql)\./, &)
  counts
end

# How often Rails had to do the work that a shortcut can save.
def work_of_rails(&)
  parts = { path_for: "URLs built", enforce_available_locales!: "translations looked up",
            lines: "association proxies", tags: "association proxies",
            convert_time_to_time_zone: "times converted" }
  counts = parts.values.index_with(0)
  TracePoint.new(:call) { |call| counts[parts[call.method_id]] += 1 if parts.key?(call.method_id) }.enable(&)
  counts
end

def work_for(url, shortcuts:)
  Rails.cache.clear
  Props.config.shortcuts = shortcuts
  work_of_rails { get(url) }
end

puts "Rails #{Rails.version} in #{Rails.env} mode"

page = step("A full page") { get("/posts") }
step("A dig for one post") { get("/posts?props_at=data.posts.slug=2nd-post").slice("data", "path") }
step("A deferred node, fetched by its URL") { get(page["defers"].first["url"]).slice("data", "path") }

step("Three posts, with slugs and tags") { { posts: get("/posts/tagged") } }
step("Rails' work for those, with no shortcuts") { work_for("/posts/tagged", shortcuts: false) }
step("Rails' work for those, with the shortcuts") { work_for("/posts/tagged", shortcuts: true) }

step("An everyday page of 25 orders: the first") { get("/orders").first }
step("Rails' work for that page, with no shortcuts") { work_for("/orders", shortcuts: false) }
step("Rails' work for that page, with the shortcuts") { work_for("/orders", shortcuts: true) }
step("Its 25 cache! calls, warm") { cache_activity { get("/orders") } }

Rails.cache.clear
step("The cached collection, cold") { cache_activity { get("/posts") } }
step("The cached collection, warm") { cache_activity { get("/posts") } }
