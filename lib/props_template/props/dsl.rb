# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../key_format"

module Props
  # The DSL's methods beside `set!`, `array!`, `child!` and `extract!`, which are native.
  # Each name ends in `!`, which leaves every plain word free to be a key.
  module DSL
    #   json.partial! "users/card", user: user
    #   json.partial! with.partial("users/card", locals: { user: user })
    #   json.partial! partial: "users/card", locals: { user: user }
    #   json.partial! user
    def partial!(*arguments) = @document.partial_call(arguments)

    #   json.merge!({ a: 1, b: 2 })  # {"a":1,"b":2}
    def merge!(content) = @document.merge_call(content)

    #   json.author { json.null! }  # {"author":null}
    def null! = @document.whole_value(nil)
    alias nil! null!

    # Caches the keys that the block writes. Others may come before and after them.
    #
    #   json.cache!(post, expires_in: 1.hour) { json.title post.title }
    def cache!(key = nil, store_options = {}, &block)
      raise BadArgument, "cache! requires a block" unless block

      @document.content_call({ cache: [key || "", store_options] }, block)
    end

    def cache_if!(condition, *arguments, &block)
      condition ? cache!(*arguments, &block) : @document.group { @document.keeping_style(&block) }
    end

    # Leaves out nil values in the rest of this block and the blocks inside it.
    def ignore_nil!(ignore = true) = @document.ignore_nil(ignore) # rubocop:disable Style/OptionalBooleanParameter

    # Respells keys in the rest of this block and the blocks inside it.
    #
    #   json.key_format! camelize: :lower
    def key_format!(*steps) = @document.use_key_format(KeyFormat.for(steps))

    # Applies the key format inside Hashes and Arrays that are values, for the rest of this block.
    def deep_format_keys!(deeply = true) = @document.format_keys_deeply(deeply) # rubocop:disable Style/OptionalBooleanParameter

    # Writes the current block's content under +options+.
    def set_content!(options = {}, &block) = @document.content_call(options, block)

    # Writes the rest of the document with nothing deferred.
    def disable_deferments! = @document.disable_deferments

    # The deferred nodes so far: `[{url:, path:, type:}]`.
    def deferred! = @document.deferred_without_groups

    # The fragments so far, in the shape of `Props.config.fragment_format`.
    def fragments! = @document.fragments

    # The path of the current block: `"posts.id=1.author"`.
    def traveled_path! = @document.traveled_path

    # The path to the last dig's node, from the fragment that `fragment_context!` names or else from the root.
    def found_path! = @document.found_path

    # The name of the last fragment on the way to that node, or nil.
    def fragment_context! = @document.fragment_context

    # Ends the document and returns its JSON. The builder starts afresh.
    def result! = @document.finish

    def inspect = "#<#{self.class}>"

    protected

    def document! = @document
  end
end
