# frozen_string_literal: true

require_relative "../mistakes"
require_relative "option_check"

module Props
  # Reports the calls on a props builder whose name or arguments cannot be what their author meant.
  # @api private
  module CallCheck
    JBUILDER_ONLY = {
      attributes!: "a props view writes JSON as it goes, so there is no Hash to read",
      target!: "use result!",
      cache_root!: "use cache!"
    }.freeze

    class << self
      # +builder+ is the class that has no method +name+.
      def odd_method(name, builder)
        return Mistakes.report("json.#{name} writes a key that ends in =. Leave out the = sign.") if name.end_with?("=")

        advice = JBUILDER_ONLY[name]&.then { |it| " It is Jbuilder's: #{it}." }
        advice ||= Mistakes.suggestion(name, builder.public_instance_methods.grep(/\w!\z/))
        advice ||= " For such a key, use set!."
        Mistakes.report("json.#{name} is not part of the DSL, so it writes a key of that name.#{advice}")
      end

      def odd_attribute(array)
        Mistakes.report("extract! reads an Array as [attribute, key], but this one has #{array.size} parts. " \
                        "To pass a list of attributes, put * before it.")
      end

      # +block+ gets the elements of a Hash. The names of its parameters tell what its author expects.
      def check_pairs(block)
        return unless block.parameters in [[_, Symbol], [_, Symbol => second]]
        return if second.match?(/\A_|\A[ijn]\z|index|idx|position/)

        Mistakes.report("array! gives its block an element and an index, and an element of a Hash is [key, value]. " \
                        "Write |(key, value)|.")
      end

      # +keywords+ were given to a key with no block, which makes them its value.
      def check_keywords(keywords)
        option = :partial if keywords[:partial] in String | [String, *]
        option ||= :defer if OptionCheck::DEFER_TYPES.include?(keywords[:defer])
        return unless option

        Mistakes.report("#{option}: with no block is written as a value. Add a block, or use with.#{option}(...). " \
                        "If it is meant as a value, put braces around the Hash.")
      end
    end
  end
end
