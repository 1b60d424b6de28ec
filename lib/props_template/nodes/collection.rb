# frozen_string_literal: true

require_relative "../caching/cached_elements"

module Props
  # Writes an array with a node for each item. It walks the items once.
  class Collection
    # A streamed document reads and writes the cache this many elements at a time.
    STREAMED_BATCH = 1000

    # `read_multi` takes its keys as arguments, and they must fit on a Fiber's stack.
    LARGEST_BATCH = 20_000

    def self.relation?(items) = defined?(::ActiveRecord::Relation) ? items.is_a?(::ActiveRecord::Relation) : false

    def initialize(document, items, options, block)
      @document = document
      @items = Collection.relation?(items) ? items.records : items
      @options = options
      @block = block
    end

    def write
      node = Node.new(@document, @options, @block, element: true)
      node.partial ? node.partial.as_collection { write_nodes(node) } : write_nodes(node)
    end

    private

    def write_nodes(node)
      if node.cache
        @document.array { each_batch { |items, start| CachedElements.new(@document, node, items, start).write } }
      elsif node.bare? && @items.instance_of?(Array)
        write_bare(node)
      else
        @document.array { @items.each_with_index { |item, index| write_element(node, item, index) } }
      end
    end

    def write_bare(node)
      partial = node.partial or return @document.array_of_nodes(@items) { |item, index| @block.call(item, index) }

      @document.array_of_nodes(@items) { |item, _| partial.render_element(item) }
    end

    def write_element(node, item, index)
      @document.element(node.id_key, node.id(item)) { node.write(item, index) }
    end

    def each_batch
      limit = @document.streaming? ? STREAMED_BATCH : LARGEST_BATCH
      return yield @items.dup, 0 if @items.instance_of?(Array) && @items.size <= limit

      batch = []
      start = 0
      @items.each_with_index do |item, _|
        next unless batch.push(item).size == limit

        yield batch, start
        start += limit
        batch = []
      end
      yield batch, start unless batch.empty?
    end
  end
end
