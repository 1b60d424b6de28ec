# frozen_string_literal: true

require_relative "../../caching/props_entries"
require_relative "../cache_option"
require_relative "../digging/member_id"
require_relative "../option_check"
require_relative "deferment"
require_relative "lambda"
require_relative "partial"

module Props
  # The options and block of one call, read once. In a collection, one Node writes every element.
  #
  # Its methods write into the document's innermost node, which the caller has opened.
  # @api private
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
    end

    def write(item = nil, index = nil)
      write_through_cache(item, index) unless write_marks_and_placeholder(item)
    end

    # Writes into a node that may have other keys.
    def write_in_place
      return write_content(nil, nil) if @document.seeking?
      return if write_marks_and_placeholder(nil)
      return write_content(nil, nil) unless @cache_key

      @document.cache_call(cache_key(nil, nil), @store_options, @partial&.template) { write_content(nil, nil) }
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
    def write_marks_and_placeholder(item)
      @partial&.mark_fragment(item)
      @deferment&.write(@document, item, id(item))
    end

    def id(item)
      return unless @id_key

      id = @document.stored_id(item, @id_key) || MemberId.read(item, @id_key)
      OptionCheck.missing_id(item, @id_key) if id.nil? && !MemberId.has?(item, @id_key)
      id
    end

    def cached? = @cache_key ? @document.cache.enabled? : false

    # Writes a run of elements through the cache. +start+ is the index of the first. Gives the number of hits.
    def write_cached(items, start)
      elements = PropsEntries::Elements.new(@document, self, items, start)
      @document.cache.fetch_each(cache_keys(items, start), @store_options, store_keys, elements)
    end

    # Whether an element is nothing but its content, so that a cache entry can stand for all of it.
    def bare? = !(@id_key || @deferment || @partial&.fragment?)

    # Whether an element's index goes into its cache key or to its block.
    def needs_index? = constant_cache_key? || block_takes_index?

    private

    def constant_cache_key? = @cache_key && !@cache_key.is_a?(Proc)

    def block_takes_index? = !@partial && !@block.arity.between?(0, 1)

    # Under a constant key, only their indexes tell elements apart.
    def cache_key(item, index)
      return Lambda.resolve(@cache_key, item) if @cache_key.is_a?(Proc) || !@element

      [@cache_key, index] if index
    end

    def cache_keys(items, start)
      return items.map(&@cache_key) if @cache_key.is_a?(Proc) && @cache_key.arity == 1

      items.map.with_index(start) { |item, index| cache_key(item, index) }
    end

    def store_keys = @document.cache.keys(@store_options, @partial&.template)

    def write_through_cache(item, index)
      key = cache_key(item, index) if cached?
      return write_content(item, index) unless key

      entries = PropsEntries::Whole.new(@document)
      @document.cache.fetch(key, @store_options, store_keys, entries) { write_content(item, index) }
    end
  end
end
