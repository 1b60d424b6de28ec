# frozen_string_literal: true

require_relative "../caching/cache"
require_relative "deferment"
require_relative "lambda"
require_relative "../digging/member_id"
require_relative "partial"

module Props
  # The options and block of one call, read once. In a collection, one Node writes every element.
  #
  # Its methods write into the document's innermost node, which the caller has opened.
  class Node
    attr_reader :id_key, :partial

    def initialize(document, options, block, element: false)
      @document = document
      @block = block
      @element = element
      @id_key = (options[:key] if element)
      @partial = (Partial.new(document, options, element:) if options[:partial])
      @deferment = (Deferment.new(options[:defer]) if options[:defer])
      document.view("defer") if @deferment
      @cache_key, @store_options = CacheOption.read(CacheOption.of(options, element))
      @cache = nil
    end

    def write(item = nil, index = nil)
      write_through_cache(item, index) unless defer(item)
    end

    # Writes into a node that may have other keys. A hit runs no `key_format!` or `ignore_nil!`, so those end
    # with a cached block. Cached elements of an open array would lose their indexes.
    def write_in_place
      return write_content(nil, nil) if @document.seeking?
      return if defer(nil)
      return write_content(nil, nil) unless @cache_key

      key = cache && !@document.in_array? && cache_key(nil, nil)
      @document.keeping_style do
        if key
          cache.fetch(key, beside: true) do
            write_content(nil, nil)
          end
        else
          write_content(nil, nil)
        end
      end
    end

    # A dig's target is never deferred: the dig is how its content is fetched.
    def write_found(item, index)
      @partial&.mark_fragment(item)
      write_through_cache(item, index)
    end

    def write_content(item, index)
      return @partial.render(item) if @partial

      @element ? @block.call(item, index) : @block.call
    end

    # Reports the node's fragment, then writes a placeholder if the node is deferred. Gives whether it is.
    def defer(item)
      @partial&.mark_fragment(item)
      @deferment&.write(@document, item, id(item))
    end

    def id(item) = @id_key && (@document.stored_id(item, @id_key) || MemberId.read(item, @id_key))

    # nil if the node is not cached, or caching is off.
    def cache
      @cache ||= (Cache.new(@document, @store_options, @partial) if @cache_key && Cache.enabled?(@document))
    end

    # +start+ is the index of the first of +items+.
    def cache_keys(items, start)
      return items.map(&@cache_key) if @cache_key.is_a?(Proc) && @cache_key.arity == 1

      items.map.with_index(start) { |item, index| cache_key(item, index) }
    end

    # Whether an element is nothing but its content, so that a cache entry can stand for all of it.
    def bare? = !(@id_key || @deferment || @partial&.fragment?)

    def needs_index?
      (@cache_key && !@cache_key.is_a?(Proc)) || (!@partial && !@block.arity.between?(0, 1))
    end

    private

    # Under a constant key, only their indexes tell elements apart.
    def cache_key(item, index)
      return Lambda.resolve(@cache_key, item) if @cache_key.is_a?(Proc) || !@element

      [@cache_key, index] if index
    end

    def write_through_cache(item, index)
      key = cache && cache_key(item, index)
      key ? cache.fetch(key) { write_content(item, index) } : write_content(item, index)
    end
  end
end
