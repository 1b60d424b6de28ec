# frozen_string_literal: true

require "bigdecimal"
require_relative "../dependencies"
require_relative "../rails/active_support/times"

module Props
  module Jbuilder
    # Finds out what the encoder does under its present settings, by giving it values. Its settings alone cannot
    # tell: which of them apply depends on the versions of Rails and of the library, and on the order they were set in.
    # @api private
    module EncoderProbes
      FLOATS = [5.0e-05, 1.0e+15, 1.0e+16, 1.5e-07, 1.0e+23].freeze
      DECIMALS = [BigDecimal("1.5")].freeze
      MOMENT = Time.at(1_000_000_000, 123_456_789, :nsec, in: "+01:00").freeze

      # Rails 8.1 added this setting.
      HAS_SEPARATOR_SETTING = ActiveSupport.respond_to?(:escape_js_separators_in_json)

      # What a library can be set to do that the native writer cannot: a value that shows it, and the usual JSON.
      OBSTACLES = {
        "add whitespace or leave out keys" => [{ "a" => [1], "b" => 2 }, '{"a":[1],"b":2}'],
        "leave out nil values" => [{ "a" => nil }, '{"a":null}'],
        "write an Array only once" => [[[1]] * 2, "[[1],[1]]"],
        "write some Integers as text" => [[-(2**62), 2**64], "[#{-(2**62)},#{2**64}]"],
        "round Floats" => [[987_654.321098], "[987654.321098]"],
        "escape other characters" => [{ "/é" => "/é😀'\0\n\x7F" }, %({"/é":"/é😀'\\u0000\\n\x7F"})]
      }.freeze

      # An instance of a subclass of each of these has an `as_json` of its own.
      SUBCLASSED = [Hash, Array, String].to_h do |type|
        [type, Class.new(type) { def as_json(*) = "asked" }.new]
      end.freeze

      class << self
        # A value that changes whenever an answer below may. Rails' own encoder has only two such settings.
        def fingerprint(library)
          return [sample.to_json, Times.time_precision] if library

          settings = ActiveSupport::JSON::Encoding
          [settings.escape_html_entities_in_json, HAS_SEPARATOR_SETTING && settings.escape_js_separators_in_json]
        end

        # What `start_merging` takes.
        def habits(library)
          { **escape_habits, **key_habits,
            has_own_floats: !library.nil? || FLOATS.to_json != "[#{FLOATS.join(",")}]",
            has_own_decimals: !library.nil? && !as_json?(DECIMALS),
            has_own_times: !library.nil? && !as_json?(times) }.freeze
        end

        # Those of Hash, Array and String whose subclasses are written without a call of their `as_json`.
        def unasked_classes = SUBCLASSED.reject { |_, value| { "a" => value }.to_json.include?("asked") }.keys.freeze

        # Says what +library+ does that cannot be followed, or gives nil.
        def obstacle(library)
          action, = OBSTACLES.find { |_, (value, json)| value.to_json != json }
          action ||= "leave out keys" if library == "Oj" && ::Oj.default_options[:except]
          # A value's spelling would then depend on whether an Array is around it.
          action ||= "optimize Hashes but not Arrays" if (unasked_classes & [Hash, Array]) == [Hash]
          "#{library} is set to #{action}" if action
        end

        private

        def sample
          @sample ||= { "a" => [*OBSTACLES.values.map(&:first), *SUBCLASSED.values, *DECIMALS, *times, "<\u2028"] }
        end

        def times = [MOMENT, MOMENT.in_time_zone("UTC"), MOMENT.to_date]

        def as_json?(values) = { "a" => values }.to_json == { "a" => values.map(&:as_json) }.to_json

        def escape_habits
          json = ["<\u2028\e"].to_json
          { has_bare_markup: json.include?("<"), has_bare_separators: json.include?("\u2028"),
            has_capital_hex: json.include?("\\u001B") }
        end

        def key_habits
          keeps_twin_keys = keeps_twin?(:"1")
          { keeps_twin_keys:, stringifies_odd_keys: keeps_twin_keys && !keeps_twin?(1) }
        end

        # Some versions of the json gem warn of such keys, and later ones may refuse them.
        def keeps_twin?(key)
          Kernel.silence_warnings { { "1" => 0, key => 0 }.to_json.count("1") == 2 }
        rescue ::JSON::GeneratorError
          false
        end
      end
    end
  end
end
