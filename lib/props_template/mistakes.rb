# frozen_string_literal: true

require "did_you_mean"
require_relative "config"
require_relative "errors"
require_relative "log"

module Props
  # Calls that run, but cannot be what their author meant. Each place is logged once, or raises under `strict`.
  # @api private
  module Mistakes
    LIBRARY = __dir__

    class << self
      # +place+ is `file:line`. Unless it is given, it is the nearest template, or else the nearest caller.
      def report(message, place = caller_place)
        raise MistakeError, "#{message} (#{place})" if Props.config.strict

        Log.warn_once("#{place}: #{message}")
      end

      # A question to end a message with, if one of +choices+ is close to +word+.
      def suggestion(word, choices)
        guess = DidYouMean::SpellChecker.new(dictionary: choices.map(&:to_s)).correct(word.to_s).first
        " Did you mean #{guess}?" if guess
      end

      private

      def caller_place
        frames = caller_locations.reject { |it| it.path.start_with?(LIBRARY, "<internal:") }
        frame = frames.find { |it| it.path.end_with?(".props") } || frames.first
        "#{frame&.path}:#{frame&.lineno}"
      end
    end
  end
end
