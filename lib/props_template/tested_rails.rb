# frozen_string_literal: true

require_relative "config"
require_relative "dependencies"
require_relative "log"

module Props
  # The versions of Rails that this release has been tested on. Another may give a method a new body under its old
  # name, which no check can see, so there nothing goes round Rails.
  # @api private
  module TestedRails
    VERSIONS = %w[6.1 7.0 7.1 7.2 8.0 8.1].freeze

    class << self
      # A prerelease of a minor version is not yet that version.
      def include?(version)
        minor = version.segments.first(2).join(".")
        VERSIONS.include?(minor) && version >= Gem::Version.new(minor)
      end

      def running?
        @is_running = include?(ActiveSupport.gem_version) if @is_running.nil?
        @is_running
      end

      # Whether Rails' methods are taken to do what they do in the tested versions.
      def trusted? = running? || (Props.config.allow_untested_rails ? true : false)

      # Says what follows from the running version, or gives nil if that is tested.
      def notice
        return if running?

        untested = "Rails #{ActiveSupport.gem_version} has not been tested with this release"
        return "#{untested}, and allow_untested_rails is true." if trusted?

        "#{untested}, so the shortcuts and batch loading are off. Upgrade props_template_rs, or set " \
          "config.props_template.allow_untested_rails = true and check your views with compare."
      end

      def announce = Log.warn_once([:untested_rails]) { notice }
    end
  end
end
