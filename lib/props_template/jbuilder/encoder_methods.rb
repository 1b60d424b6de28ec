# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../stock/stock"
require_relative "../stock/verdict"

module Props
  module Jbuilder
    # Whose methods `to_json` runs. No sample shows what unknown code does with every value, so each method must be
    # that of Rails, the json gem, Oj or Yajl.
    # @api private
    module EncoderMethods
      # The native encoder writes these without a call of `as_json`.
      CORE_CLASSES = [String, Symbol, Integer, Float, NilClass, TrueClass, FalseClass, Hash, Array].freeze

      # +library+ is "Oj", "Yajl" or nil. +override+ names the first method that is unknown.
      Identity = Struct.new(:library, :override, keyword_init: true)

      class << self
        # It is the same object for as long as no method changes.
        def identity
          encoder = ActiveSupport::JSON::Encoding.json_encoder
          verdict = Verdict.on(encoder, :encoder) { identify(encoder) }
          verdict.answer || Identity.new(override: verdict.refusal.cause)
        end

        private

        def identify(encoder)
          return Identity.new(override: "the JSON encoder is #{encoder}") unless known_class?(encoder)

          others = encoding_methods(encoder).filter_map { |type, name| Stock.override(type, name) }
          unknown = others.find { |method| library_of(method).nil? } || Stock.override(encoder, :jsonify, :stringify)
          return Identity.new(override: "#{Stock.describe(unknown)} changes how JSON is encoded") if unknown

          Identity.new(library: (library_of(others.first) if others.any?))
        end

        def known_class?(encoder) = encoder.name&.start_with?("ActiveSupport::JSON::Encoding::") || oj_class?(encoder)

        def oj_class?(encoder) = encoder.name == "Oj::Rails::Encoder"

        def encoding_methods(encoder)
          [[Hash, :to_json], [Array, :to_json], [encoder, :encode], [ActiveSupport::JSON.singleton_class, :encode],
           [::JSON.singleton_class, :generate], *CORE_CLASSES.product([:as_json])]
        end

        # A method that is written in C has no file, so it is known by the place where its library puts it.
        def library_of(method)
          file, = method.source_location
          return ("Yajl" if file.end_with?("/yajl/json_gem/encoding.rb")) if file

          case method.name
          when :encode then "Oj" if oj_class?(method.owner)
          when :generate then "Oj" if defined?(::Oj)
          when :to_json then "Yajl" if defined?(::Yajl) && [Hash, Array].include?(method.owner)
          end
        end
      end
    end
  end
end
