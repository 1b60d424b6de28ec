# frozen_string_literal: true

require "bigdecimal"
require_relative "../document/values"
require_relative "../stock/overrides"
require_relative "../stock/stock"
require_relative "verbatim"

module Props
  module Jbuilder
    # What the application's encoder does. Jbuilder ends with `to_json`, so its bytes are that encoder's.
    # @api private
    module Encoder
      ESCAPES = ["<\u2028"].freeze
      FLOATS = [5.0e-05, 1.0e+15, 1.0e+16, 1.5e-07, 1.0e+23].freeze

      # The native encoder writes these without a call of `as_json`.
      CORE_CLASSES = [String, Symbol, Integer, Float, NilClass, TrueClass, FalseClass, Hash, Array].freeze

      # Before Rails 7.1, `to_json` gives every `as_json` a Hash of options.
      AS_JSON_ARGUMENTS = ActiveSupport.version < Gem::Version.new("7.1") ? [{}.freeze] : []

      # What was found out about one state of the encoder's methods.
      Verdict = Struct.new(:changes, :encoder, :override, :habits)

      @verdict = nil

      class << self
        # What `start_merging` takes. Settings decide the first two, so those are asked each time.
        def habits
          escaped = ESCAPES.to_json
          [escaped.include?("<"), escaped.include?("\u2028"), *verdict.habits]
        end

        # Says what makes the encoder other than Rails' own, or gives nil.
        def override = verdict.override

        # Whether an encoder that is not Rails' own writes a sample of values as the empty builder +json+ does.
        def agrees?(json)
          sample = { "snake_case" => [nil, true, 1, 2**60, 1.5, "", " é<", :a, BigDecimal("1.5"), Time.utc(2000), {}] }
          json.merge!(sample)
          json.target! == sample.to_json
        end

        # One step towards a core value. What ActiveSupport leaves to the json gem is left to it here too.
        def simplify(value)
          return verbatim(value) if Float === value || (defined?(::JSON::Fragment) && ::JSON::Fragment === value)

          Values.simplify(value, *AS_JSON_ARGUMENTS.map(&:dup)) { verbatim(value) }
        end

        def hash_key(key)
          return Values.text(key) if key in Integer | String | Symbol

          ::JSON.parse({ key => 0 }.to_json).keys.first
        end

        private

        def verbatim(value)
          json = [value].to_json[1...-1]
          Values.raw(json) unless Float === value # It raises for anything but one JSON value.
          Verbatim.new(json)
        end

        def verdict
          encoder = ActiveSupport.json_encoder
          return @verdict if @verdict&.changes == Overrides.changes && @verdict.encoder.equal?(encoder)

          Overrides.watch([*CORE_CLASSES, encoder, ::JSON.singleton_class, ActiveSupport::JSON.singleton_class])
          habits = [keeps_twin?(:"1"), keeps_twin?(:"1") && !keeps_twin?(1), FLOATS.to_json != "[#{FLOATS.join(",")}]"]
          @verdict = Verdict.new(Overrides.changes, encoder, find_override(encoder), habits)
        end

        def encoding_methods(encoder)
          [ActiveSupport::JSON.method(:encode), encoder.instance_method(:encode), Hash.instance_method(:to_json),
           Array.instance_method(:to_json), *CORE_CLASSES.map { |type| type.instance_method(:as_json) }]
        end

        # Oj replaces these with methods written in C.
        def find_override(encoder)
          return "the JSON encoder is #{encoder}" unless encoder.name&.start_with?("ActiveSupport::JSON::Encoding::")

          foreign = encoding_methods(encoder).find { |method| !method.source_location || !Stock.method?(method) }
          foreign ||= Stock.override(encoder, :jsonify, :stringify) || foreign_generator
          "#{Stock.describe(foreign)} changes how JSON is encoded" if foreign
        end

        def foreign_generator
          generate = ::JSON.method(:generate)
          generate unless generate.source_location&.first&.end_with?("/json/common.rb")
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
