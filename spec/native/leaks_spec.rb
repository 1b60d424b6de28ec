# frozen_string_literal: true

# What a memory checker must see. `rake spec:memcheck` runs these under Valgrind, which reports any block that a
# Rust frame leaks or uses after it is freed.
RSpec.describe "a frame that never returns, or returns twice", :gc do
  def pausing(value, &pause)
    Object.new.tap do |object|
      %i[as_json to_s].each { |name| object.define_singleton_method(name) { |*| pause.call && value } }
    end
  end

  long = "k" * 300 # Too long to be remembered, so that only the running call has its key.
  calls = {
    "a node" => ->(json, &pause) { json.set!(long, &pause) },
    "a node with options" => ->(json, &pause) { json.set!(long, { cache: nil }, &pause) },
    "a value" => ->(json, &pause) { json.set! long, [1, pausing(2, &pause)] },
    "a merged value" => ->(json, &pause) { json.merge!({ long => [pausing(2, &pause)] }) },
    "a key's format" => ->(json, &pause) { json.key_format!(-> { pause.call && _1 }) || json.set!(long, 1) },
    "an id" => ->(json, &pause) { json.array!([{ long => pausing(2, &pause) }], key: long) { nil } },
    "a deferment" => ->(json, &pause) { json.a(defer: [:auto, { fail_action: pausing("x", &pause) }]) { nil } },
    "a placeholder" => lambda { |json, &pause|
                         json.set!(long, defer: [:auto, { placeholder: pausing(1, &pause) }]) do
                           nil
                         end
                       },
    "a cached node" => ->(json, &pause) { json.set!(long, cache: "k", &pause) },
    "a cache key" => lambda do |json, &pause|
      json.a(cache: Object.new.tap { _1.define_singleton_method(:cache_key) { pause.call && "k" } }) { nil }
    end,
    "a dig" => ->(json, &pause) { json.a(dig: "a.#{long}") { json.set!(long, &pause) } }
  }

  calls.each do |place, call|
    define_method(:"write #{place}", &call)

    it "leaves the next document whole when a Fiber is abandoned in #{place}" do
      expected = encode_in_view { |json| send(:"write #{place}", json) { true } }
      paused = Array.new(20) do
        Rails.cache.clear
        Fiber.new { encode_in_view { |json| send(:"write #{place}", json) { Fiber.yield(:paused) } } }.resume
      end
      GC.start
      expect([paused.uniq, encode_in_view do |json|
                             send(:"write #{place}", json) do
                               true
                             end
                           end]).to eq([[:paused], expected])
    end

    it "gives valid JSON, or refuses to go on in a value, when a continuation resumes #{place}" do
      silence_warnings { require "continuation" }
      expected = encode_in_view { |json| send(:"write #{place}", json) { true } }
      Rails.cache.clear
      outcomes = []
      continuation = nil
      last = outcome { encode_in_view { |json| send(:"write #{place}", json) { callcc { continuation ||= _1 } } } }
      continuation.call(true) if outcomes.push(last).size < 3
      is_value = ["a value", "a merged value", "an id", "a placeholder"].include?(place)
      # As it leaves a Hash's loop twice, a newer Ruby raises an error of its own, with ours as the cause.
      refusal = [Props::StateError, /writing a value|iteration level underflow/]
      resumed = is_value ? refusal : satisfy { JSON.parse(_1) in Hash | nil }
      expect(outcomes).to match([expected, resumed, resumed])
    end
  end
end
