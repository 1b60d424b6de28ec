# frozen_string_literal: true

require_relative "../../document/base_document"
require_relative "../../document/values"
require_relative "../nodes/node"
require_relative "member_lookup"

module Props
  # One dig. The native writer decides which nodes lie on the path; this loads the members that it asks
  # for, runs the nodes on the way, and writes the target where the template reaches it.
  class Searcher
    NO_OPTIONS = {}.freeze

    # The target of a dig. +fragment_path+ and +fragment_name+ are those of the last fragment on the way to it.
    Found = Struct.new(:block, :path, :options, :fragment_path, :fragment_name, :item, keyword_init: true)

    # With no +document+, the target is found but not written.
    def initialize(document, path = [], _context = nil)
      @document = document || BaseDocument.new(nil, nil)
      @writes = !document.nil?
      @path = path
      @fragment_names = []
      @found = @passed = nil
    end

    # Its path is empty if the dig has found nothing.
    def found = @found || Found.new(path: [], options: {})

    # The same as an Array, which is how props_template gives it.
    def found! = found.to_a

    def set!(key, options = NO_OPTIONS, &block)
      return @document.seek(steps) { set!(key, options, &block) } unless @document.seeking?

      @document.member(key) { enter(options, block) } if block
    end

    def array!(items = nil, options = NO_OPTIONS, &block)
      return @document.array(&block) if items.nil?

      node = Node.new(@document, options, block, element: true)
      @document.array do
        pass(items)
        MemberLookup.new(@document, items, node).find(@document.member_query) do |item, index|
          index_in_path = (index if node.id_key || asks_for_index?)
          @document.queried_member(index_in_path, node.id_key, node.id(item)) do
            enter(options, proc { block.call(item, index) }, node, item, index)
          end
        end
      end
    end

    def child!(options = NO_OPTIONS, &block)
      @passed&.each { |items| @document.pass_elements(size_of(items)) }
      @passed = nil
      @document.element(nil, nil) { enter(options, block) }
    end

    # Notes elements that were never written. They are counted only if a `child!` follows them.
    def pass(items)
      (@passed ||= []) << items
    end

    private

    def steps
      case @path
      when Array then @path.map { |step| text(step) }
      when String then text(@path)
      end
    end

    def text(step)
      Values.text(step) if step.is_a?(String) || step.is_a?(Symbol) || step.is_a?(Integer)
    rescue EncodingError
      nil
    end

    # An Enumerator may not know its size.
    def size_of(items) = (items.size if items.respond_to?(:size)) || items.count

    def asks_for_index? = @document.member_query.is_a?(Integer)

    def enter(options, block, node = Node.new(@document, options, block), item = nil, index = nil)
      outer_names = @fragment_names
      @fragment_names += [node.partial&.fragment_name(item)]
      @passed = nil
      return node.write_content(item, index) if @document.seeking?

      record(options, block, item)
      node.write_found(item, index) if @writes
    ensure
      @fragment_names = outer_names
      @passed = nil
    end

    def record(options, block, item)
      path = found_steps
      options = options.except(:defer, :dig, :search).merge(path_suffix: path)
      @found = Found.new(block:, path:, options:, item:, **last_fragment(path))
    end

    # A step that the JSON spells as it was asked for stays the caller's own Symbol or Integer.
    def found_steps
      asked = @path.is_a?(Array) ? @path : []
      @document.found_steps.zip(asked).map { |step, original| original.to_s == step ? original : step }
    end

    def last_fragment(path)
      depth = @fragment_names.rindex(&:itself) or return {}

      { fragment_path: path.first(depth + 1), fragment_name: @fragment_names[depth] }
    end
  end
end
