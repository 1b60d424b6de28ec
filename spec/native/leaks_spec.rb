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

    it "gives valid JSON or an error when a continuation resumes #{place}" do
      silence_warnings { require "continuation" }
      runs = 0
      continuation = nil
      document = suppress(Props::StateError, RuntimeError) do
        encode_in_view { |json| send(:"write #{place}", json) { callcc { continuation ||= _1 } } }
      end
      continuation.call(true) if (runs += 1) < 3
      expect(runs).to eq(3)
      expect { JSON.parse(document) if document }.not_to raise_error
    end
  end
end
