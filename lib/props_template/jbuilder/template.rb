# frozen_string_literal: true

require_relative "../foreign_error"
require_relative "../json_text"
require_relative "../native"
require_relative "document"
require_relative "key_formats"

module Props
  module Jbuilder
    # The `json` of a `.jbuilder` view. It has none of Object's methods, so any other call sets a key.
    # `set!`, `array!` and `extract!` are native.
    class Template < Native::Jbuilder
      def initialize(view = nil)
        super(@document = Document.new(self, view))
      end

      #   json.(post, :id)                  # {"id":1}
      #   json.(posts) { |post| json.id 1 } # [{"id":1}]
      def call(object, *attributes, &block) = block ? array!(object, &block) : extract!(object, *attributes)

      #   json.child! { json.id 1 }  # [{"id":1}]
      def child!
        @document.become_array
        @document.item(false) { yield self }
      end

      #   json.a 1; json.merge!({ "b" => 2 })  # {"a":1,"b":2}
      def merge!(content) = @document.merge_call(content)

      #   json.author { json.nil! }  # {"author":null}
      def nil! = @document.become_null
      alias null! nil!

      #   json.partial! "posts/post", post: post
      #   json.partial! partial: "posts/post", collection: posts, as: :post
      #   json.partial! post
      def partial!(*arguments) = @document.partial_call(arguments)

      # Caches what the block writes, and merges it into the current block.
      def cache!(key = nil, options = {}) = @document.cache_call(key, options) { yield self }

      def cache_if!(condition, *arguments, &) = condition ? cache!(*arguments, &) : yield

      # Caches the whole response, which must have no key yet.
      def cache_root!(key = nil, options = {}, &)
        @document.choose_all if @document.cache.enabled? # The entry serves every choice of fields.
        @document.cache_root_call(key, options, &)
      end

      # Respells keys in the rest of this block and the blocks inside it.
      def key_format!(...) = @document.use_key_format(KeyFormats.for(...))

      # rubocop:disable Style/OptionalBooleanParameter

      # Applies the key format inside values too, for the rest of this block.
      def deep_format_keys!(value = true) = @document.format_keys_deeply(value)

      # Leaves out nil values in the rest of the document.
      def ignore_nil!(value = true) = @document.ignore_nil_everywhere(value)

      # rubocop:enable Style/OptionalBooleanParameter

      # The current block so far, as parsed JSON. It is frozen, because changing it would change nothing. While the
      # jbuilder gem is loaded, a view that calls this runs on that gem.
      def attributes! = JsonText.parse(@document.content || "{}", freeze: true)

      # The current block so far, as JSON.
      def target! = @document.cached_root || @document.content || +"{}"

      # Makes +name+ raise, where it would otherwise set a key.
      def self.refuse(name, message)
        define_method(name) { |*| ::Kernel.raise ::Props::ForeignError.of(::NotImplementedError, message) }
      end

      private

      # A view can reach Jbuilder's private methods only by `__send__`. Any other call of such a name sets a key.
      %i[
        _array _blank? _cache_fragment_for _cache_key _extract _format_keys _is_collection? _key _map_collection
        _merge_block _merge_values _read_fragment_cache _render_partial_with_options _scope _set _set_inline_partial
        _set_value _write_fragment_cache
      ].each do |name|
        private refuse(name, "#{name} is private to the jbuilder gem. Load that gem, and call it from the view itself.")
      end

      def _finish = @document.cached_root || @document.finish
    end
  end
end
