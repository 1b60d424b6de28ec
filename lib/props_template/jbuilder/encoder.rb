# frozen_string_literal: true

require "bigdecimal"
require_relative "encoder_methods"
require_relative "encoder_probes"
require_relative "library_spelling"
require_relative "spelling"

module Props
  module Jbuilder
    # What the application's encoder does. Jbuilder ends with `to_json`, so its bytes are that encoder's.
    # @api private
    module Encoder
      # What the probes showed. It holds while the encoder has the same methods and the same fingerprint.
      Profile = Struct.new(:identity, :fingerprint, :override, :spelling, keyword_init: true)

      @profile = nil

      class << self
        # How a new document spells its values. A view asks for `override` just before, which confirms the methods.
        def spelling
          known = @profile
          identity = known && !known.override ? known.identity : EncoderMethods.identity
          profile(identity).spelling.for_document
        end

        # Says why the encoder cannot be followed, or gives nil.
        def override = profile(EncoderMethods.identity).override

        # Whether an encoder that cannot be followed writes a sample of values as the empty builder +json+ does.
        def agrees?(json)
          sample = { "snake_case" => [nil, true, 1, 2**60, 1.5, "", " é<", :a, BigDecimal("1.5"), Time.utc(2000), {}] }
          json.merge!(sample)
          json.target! == sample.to_json
        end

        private

        def profile(identity)
          fingerprint = EncoderProbes.fingerprint(identity.library)
          known = @profile
          return known if known&.identity.equal?(identity) && known.fingerprint == fingerprint

          @profile = probe(identity, fingerprint)
        end

        def probe(identity, fingerprint)
          library = identity.library
          override = identity.override || (EncoderProbes.obstacle(library) if library)
          type = library && !override ? LibrarySpelling : Spelling
          spelling = type.new(EncoderProbes.habits(library), EncoderProbes.unasked_classes)
          Profile.new(identity:, fingerprint:, override:, spelling:)
        end
      end
    end
  end
end
