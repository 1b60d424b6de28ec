# frozen_string_literal: true

require_relative "../dependencies"
require_relative "../mistakes"

module Props
  # Reports the options that a call would ignore.
  # @api private
  module OptionCheck
    ANYWHERE = %i[partial cache defer].freeze
    BESIDE_PARTIAL = %i[locals as object].freeze
    PARTIAL_SETTINGS = %i[locals as object locale variants fragment formats handlers].freeze
    RENDER_OPTIONS = %i[
      partial locals object as collection cached layout spacer_template formats variants locale handlers template inline
    ].freeze
    DEFER_TYPES = %i[auto manual].freeze
    DEFER_SETTINGS = %i[placeholder success_action fail_action group].freeze

    # A Searcher's found node is written with its path among the options.
    BY_PLACE = { member: %i[dig search path_suffix], collection: %i[key cached], node: %i[path_suffix] }.freeze

    ADVICE = {
      key: "It names the id of each element, so give it to array!.",
      cached: "It is for a collection. Use cache: with a key.",
      **%i[dig search].index_with("Only a key can start a dig."),
      **%i[locale variants fragment].index_with("Put it among the partial's settings: with.partial(name, ...)."),
      **BESIDE_PARTIAL.index_with("It needs partial: beside it."),
      **%i[expires_in expires_at race_condition_ttl skip_digest force namespace version]
             .index_with("Put it after the cache key: with.cache(key, ...)."),
      **DEFER_SETTINGS.index_with("Put it after the type: with.defer(:auto, ...)."),
      id_key: "In a Hash it is spelled key:.",
      collection: "Give the collection to array!."
    }.freeze

    class << self
      # +place+ is a key of BY_PLACE.
      def node(options, place)
        cache_option(options[:cache], place)
        options.each_key do |name|
          next if ANYWHERE.include?(name) || BY_PLACE[place].include?(name)
          next if BESIDE_PARTIAL.include?(name) && options.key?(:partial)

          known = ANYWHERE + BY_PLACE[place] + BESIDE_PARTIAL
          advice = ADVICE.key?(name) ? " #{ADVICE[name]}" : Mistakes.suggestion(name, known)
          ignored(name, advice || (" To pass it to the partial, put it in locals:." if options.key?(:partial)))
        end
      end

      def partial(settings)
        settings.each_key do |name|
          next if PARTIAL_SETTINGS.include?(name)
          next ignored(name, " Put it beside the partial, not among its settings.") if name in :cache | :defer | :key

          ignored(name, Mistakes.suggestion(name, PARTIAL_SETTINGS) || " To pass it to the partial, put it in locals:.")
        end
      end

      # The Hash of `json.partial! partial: "card"`, which goes to Rails' `render`.
      def render(options)
        if options.key?(:collection)
          Mistakes.report("partial! with collection: writes every element into one object. Use array! with partial:.")
        end
        (options.keys - RENDER_OPTIONS).each { |name| ignored(name, " To pass it to the partial, put it in locals:.") }
      end

      def deferment(settings)
        (settings.keys - DEFER_SETTINGS).each { |name| ignored(name, Mistakes.suggestion(name, DEFER_SETTINGS)) }
      end

      def deferment_type(type)
        return if DEFER_TYPES.include?(type) || (type in "auto" | "manual")

        suggestion = Mistakes.suggestion(type, DEFER_TYPES)
        Mistakes.report("defer takes :auto or :manual, not #{type.inspect}.#{suggestion}")
      end

      # Any other entry of a cache key's last Hash is part of the key.
      def cache_key(hash)
        hash.each_key do |name|
          next unless name.is_a?(Symbol) && name.match?(/\Aexpir\w*_(in|at|after)\z|\A(ttl|expires|expiry)\z/)

          Mistakes.report("#{name}: is no store option, so it is part of the cache key. Did you mean expires_in?")
        end
      end

      def missing_id(item, name)
        Mistakes.report("id_key is #{name.inspect}, which this #{item.class} does not have, so it gets no id.")
      end

      private

      def cache_option(key, place)
        if key == true
          Mistakes.report("cache: true uses the word true as the key, so every request shares one entry. Give it a " \
                          "key, or use cached: true on array! to cache each element under its own.")
        elsif place == :collection && ((key in Symbol) || (key in [Symbol, Hash]))
          Mistakes.report("A Symbol as the cache key of array! is one constant, and names no attribute, so elements " \
                          "are cached by position. Use a lambda: cache: ->(item) { item }.")
        end
      end

      def ignored(name, advice) = Mistakes.report("The option #{name.inspect} is ignored here.#{advice}")
    end
  end
end
