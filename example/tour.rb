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
  ActiveSupport::Notifications.subscribed(count, /\A(cache_(read|write)_multi|sql)\./, &)
  counts
end

# How many attributes went through ActiveRecord's readers. The gem reads the others straight from their rows.
def reader_calls(&)
  calls = Hash.new(0)
  count = TracePoint.new(:call) { |call| calls[call.binding.local_variable_get(:attr_name)] += 1 }
  count.enable(target: ActiveRecord::Base.instance_method(:_read_attribute), &)
  calls
end

page = step("A full page") { get("/posts") }
step("A dig for one post") { get("/posts?props_at=data.posts.slug=2nd-post").slice("data", "path") }
step("A deferred node, fetched by its URL") { get(page["defers"].first["url"]).slice("data", "path") }

Rails.cache.clear
step("Attributes that needed a Ruby reader") { reader_calls { get("/posts") } }

Rails.cache.clear
step("The cached collection, cold") { cache_activity { get("/posts") } }
step("The cached collection, warm") { cache_activity { get("/posts") } }
