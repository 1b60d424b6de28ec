# frozen_string_literal: true

require_relative "node"

module Props
  # Writes an array with a node for each item. It walks the items once.
  # @api private
  class Collection
    def initialize(document, items, options, block)
      @document = document
      @items = document.records_of(items) || items
      @block = block
      @node = Node.new(document, options, block, element: true)
      @partials = @node.partial&.collection
    end

    def write
      return write_bare if @node.bare? && @items.instance_of?(Array) && !@node.cached? && !@partials&.hooked?

      @document.note_loop(@items)
      @document.array do
        next write_run(@items, 0) unless @partials

        @partials.each_run(@items, cached: @node.cached?) { |items, start| write_run(items, start) }
      end
    end

    private

    def write_bare
      return @document.array_of_nodes(@items) { |item, index| @block.call(item, index) } unless @partials

      @partials.each_run(@items) { @document.array_of_nodes(@items) { |item, _| @partials.render(item) } }
    end

    def write_run(items, start)
      return write_cached(items) if @node.cached?

      items.each_with_index do |item, index|
        @document.element(@node.id_key, @node.id(item)) { @node.write(item, start + index) }
      end
    end

    def write_cached(items)
      @document.cache.each_batch(items) do |batch, start|
        hits = @node.write_cached(batch, start)
        @partials&.count_hits(hits)
      end
    end
  end
end
