# frozen_string_literal: true

require_relative "../props_template"
require_relative "jbuilder/errors"
require_relative "jbuilder/handler"

module Props
  # Runs `.jbuilder` views on this gem's engine, with the meaning that Jbuilder 2.15 gives them.
  module Jbuilder
    # The name that this internal module had in an earlier release.
    Entries = JbuilderEntries

    class << self
      # These three set the defaults of every view, as Jbuilder's methods of the same names do. While that gem is
      # loaded, its own settings apply too.
      def key_format(...) = Defaults.key_format = KeyFormats.for(...)

      def ignore_nil(value = true) = Defaults.ignore_nil = value # rubocop:disable Style/OptionalBooleanParameter

      def deep_format_keys(value = true) = Defaults.deep_format_keys = value # rubocop:disable Style/OptionalBooleanParameter
    end
  end
end

require_relative "railtie/jbuilder_railtie" if defined?(Rails)
