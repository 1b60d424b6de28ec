# frozen_string_literal: true

require_relative "../error"

module Props
  # A node's options, built by chaining. It is the same Hash that could be written by hand.
  #
  #   json.author with.partial("users/card").cache(user).fragment("me")
  class Options < Hash
    class InvalidOptionError < StandardError
      include Error
    end

    # +settings+ may hold `locals`, `as`, `locale`, `variants` and `fragment`.
    def partial(name, settings = {}) = merge!(partial: [name, settings])

    # +name+ may be a lambda that takes the element.
    def fragment(name)
      raise InvalidOptionError, "A fragment can't be defined without a partial: call `partial` first" unless partial?

      partial_name, settings = self[:partial]
      partial(partial_name, { **settings.to_h, fragment: name })
    end

    # +type+ is `:auto`, `:manual`, or a lambda that takes the element and gives one of those or false.
    def defer(type, placeholder: {}, **actions) = merge!(defer: [type, { placeholder:, **actions }])

    # +key+ may be a lambda that takes the element. A nil key skips the cache.
    def cache(key, store_options = nil)
      return self unless key

      merge!(cache: store_options ? [key, store_options] : key)
    end

    # Names the attribute that identifies each element in paths.
    def id_key(name) = merge!(key: name)

    # Renders only the node at +path+. Given a Symbol, this is still `Hash#dig`.
    def dig(path, *keys) = path.is_a?(Symbol) ? super : merge!(dig: path)

    # Options with no block need a partial to supply the content.
    def valid_for_set!
      raise InvalidOptionError, "Props::Options can't be empty: chain an option to `with`, or leave it out" if empty?
      return if partial?

      raise InvalidOptionError, "These options have no content to apply to. Add a block, or name a partial with " \
                                "`.partial(name)`. The partial option must be used with an inline `set!`."
    end

    private

    def partial? = key?(:partial)
  end
end
