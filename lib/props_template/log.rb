# frozen_string_literal: true

module Props
  # What the gem tells a developer through the application's log.
  # @api private
  module Log
    # A message may quote data, so the list of what has been said starts afresh when it is full.
    CAPACITY = 1000

    @said = {}

    class << self
      def warn(message) = (logger || Kernel).warn("props_template_rs: #{message}")

      # With a block, +message+ only stands for the text that the block gives.
      def warn_once(message)
        return if @said.key?(message)

        @said.clear if @said.size >= CAPACITY
        @said[message] = true
        warn(block_given? ? yield : message)
      end

      def info(message) = logger&.info("props_template_rs: #{message}")

      # +path+ from the application's root, if it is inside that.
      def short_path(path) = defined?(::Rails.root) && ::Rails.root ? path.delete_prefix("#{::Rails.root}/") : path

      private

      def logger = (::Rails.logger if defined?(::Rails.logger))
    end
  end
end
