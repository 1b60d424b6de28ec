# frozen_string_literal: true

module Props
  # Finds the Ruby gem props_template beside this one. Both define the same classes.
  # @api private
  module Conflict
    MESSAGE = <<~TEXT
      props_template_rs cannot run beside the Ruby gem props_template.
      Use these Gemfile lines for the two gems, where URL is the git URL of props_template_rs:

        gem "props_template_rs", git: URL
        gem "props_template", "0.38.0", git: URL # A stand-in, for Superglue 1. Otherwise use "1.0.0".
    TEXT

    class << self
      def check!
        abort MESSAGE if Props.const_defined?(:ExtensionManager, false) || (namesake && !stand_in_fragment_format)
      end

      # The fragment format that the bundle's stand-in gem asks for, if there is one.
      def stand_in_fragment_format = namesake&.metadata&.[]("props_template_rs_fragment_format")&.to_sym

      private

      def namesake = Gem.loaded_specs["props_template"]
    end
  end
end
