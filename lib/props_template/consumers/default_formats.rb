# frozen_string_literal: true

require_relative "../analysis/view_kind"
require_relative "../config"
require_relative "../key_format"

module Props
  # The key formats that views start with. A cache hit starts no document that would tell `except:` of them, and
  # neither does a view that runs on the jbuilder gem.
  # @api private
  module DefaultFormats
    class << self
      def all = [Props.config.key_formatter, of_jbuilder_views].compact

      private

      # Naming our Jbuilder module would load it, and it would take over those views.
      def of_jbuilder_views
        return Jbuilder::Defaults.key_format if ViewKind.dialects.include?(:jbuilder)
        return unless defined?(::Jbuilder) && ::Jbuilder.class_variable_defined?(:@@key_formatter)

        ::Jbuilder.class_variable_get(:@@key_formatter)&.then { |formatter| KeyFormat.adapt(formatter) }
      end
    end
  end
end
