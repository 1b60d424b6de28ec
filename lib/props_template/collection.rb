# frozen_string_literal: true

require_relative "cached_elements"

module Props
  # Writes an array with a node for each item. It walks the items once.
  class Collection
    # A streamed document reads and writes the cache this many elements at a time.
    STREAMED_BATCH = 1000

    def self.relation?(items) = defined?(::ActiveRecord::Relation) ? items.is_a?(::ActiveRecord::Relation) : false

    def initialize(document, items, options, block)
      @document = document
      @items = Collection.relation?(items) ? items.records : items
      @options = options
      @block = block
    end

    def write
      return @document.array_of_nodes(@items, &@block) if @options.empty? && @items.instance_of?(Array)

      node = Node.new(@document, @options, @block, element: true)
      @document.array do
        node.partial ? node.partial.as_collection { write_elements(node) } : write_elements(node)
      end
    end

    private

    def write_elements(node)
      return each_batch { |items, start| CachedElements.new(@document, node, items, start).write } if node.cache

      @items.each_with_index do |item, index|
        @document.element(node.id_key, node.id(item)) { node.write(item, index) }
      end
    end

    def each_batch
      limit = (STREAMED_BATCH if @document.streaming?)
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
