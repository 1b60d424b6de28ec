# frozen_string_literal: true

require "did_you_mean"

module Props
  # Calls that run, but cannot be what their author meant. Each place is logged once, or raises under `strict`.
  module Mistakes
    LIBRARY = __dir__

    JBUILDER_ONLY = {
      attributes!: "a props view writes JSON as it goes, so there is no Hash to read",
      target!: "use result!",
      cache_root!: "use cache!"
    }.freeze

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

      def odd_method(name)
        return report("json.#{name} writes a key that ends in =. Leave out the = sign.") if name.end_with?("=")

        advice = JBUILDER_ONLY[name]&.then { |it| " It is Jbuilder's: #{it}." }
        advice ||= suggestion(name, Template.public_instance_methods.grep(/\w!\z/)) || " For such a key, use set!."
        report("json.#{name} is not part of the DSL, so it writes a key of that name.#{advice}")
      end

      def odd_attribute(array)
        report("extract! reads an Array as [attribute, key], but this one has #{array.size} parts. " \
               "To pass a list of attributes, put * before it.")
      end

      # +block+ gets the elements of a Hash. The names of its parameters tell what its author expects.
      def check_pairs(block)
        return unless block.parameters in [[_, Symbol], [_, Symbol => second]]
        return if second.match?(/\A_|\A[ijn]\z|index|idx|position/)

        report("array! gives its block an element and an index, and an element of a Hash is [key, value]. " \
               "Write |(key, value)|.")
      end

      # +keywords+ were given to a key with no block, which makes them its value.
      def check_keywords(keywords)
        option = :partial if keywords[:partial] in String | [String, *]
        option ||= :defer if Deferment::TYPES.include?(keywords[:defer])
        return unless option

        report("#{option}: with no block is written as a value. Add a block, or use with.#{option}(...). " \
               "If it is meant as a value, put braces around the Hash.")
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
