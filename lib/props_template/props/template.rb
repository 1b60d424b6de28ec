# frozen_string_literal: true

require_relative "../document/partialer"
require_relative "../native"
require_relative "base_with_extensions"
require_relative "dsl"
require_relative "object_keys"

module Props
  # The `json` of a view. Any call that is not part of the DSL sets a key.
  #
  #   json.title "Hello"                 # {"title":"Hello"}
  #   json.author { json.name "Ada" }    # {"author":{"name":"Ada"}}
  class Template < Native::KeyMethods
    include DSL
    include ObjectKeys

    class << self
      # What partials are looked up with.
      def template_lookup_options = Partialer.lookup_options

      def template_lookup_options=(options)
        Partialer.lookup_options = options
      end
    end

    def initialize(context = nil, options = {})
      @builder = BaseWithExtensions.new(self, context, options)
      super(@document = @builder.document!)
    end

    def builder! = @builder

    def result! = @builder.result!

    def inspect(*arguments, &block)
      arguments.empty? && !block ? super() : set!(:inspect, *arguments, &block)
    end
  end
end
