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

    # With no +document+, the target is found but not written.
    def initialize(document, path = [], _context = nil)
      @document = document || BaseDocument.new(nil, nil)
      @writes = !document.nil?
      @path = path
      @fragment_names = []
      @found = @passed = nil
    end

    # The target's block, path and options, then the path and name of the last fragment on the way to it,
    # then its item.
    def found! = @found || [nil, [], {}, nil, nil, nil]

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
          @document.queried_member((index if node.id_key || asks_for_index?), node.id_key, node.id(item)) do
            enter(options, proc { block.call(item, index) }, node, item, index)
          end
        end
      end
    end

    def child!(options = NO_OPTIONS, &block)
      @passed&.each { |items| @document.pass_elements(items.respond_to?(:size) && items.size || items.count) }
      @passed = nil
      @document.element(nil, nil) { enter(options, block) }
    end

    # Notes elements that were never written. They are counted only if a `child!` follows them.
    def pass(items)
      (@passed ||= []) << items
    end

    private

    def steps = @path.is_a?(Array) ? @path.map { |step| text(step) } : (text(@path) if @path.is_a?(String))

    def text(step)
      Values.text(step) if step.is_a?(String) || step.is_a?(Symbol) || step.is_a?(Integer)
    rescue EncodingError
      nil
    end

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
      asked = @path.is_a?(Array) ? @path : []
      path = @document.found_steps.zip(asked).map { |step, original| original.to_s == step ? original : step }
      last = @fragment_names.rindex(&:itself)
      options = options.except(:defer, :dig, :search).merge(path_suffix: path)
      @found = [block, path, options, last && path.first(last + 1), last && @fragment_names[last], item]
    end
  end
end
