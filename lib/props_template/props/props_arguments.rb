# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "call_check"
require_relative "nodes/collection"
require_relative "nodes/node"
require_relative "option_check"
require_relative "options"

module Props
  # The part of a Document that reads the arguments of a DSL call. The native builder writes the plain
  # forms itself and sends the rest here.
  # @api private
  module PropsArguments
    NO_OPTIONS = {}.freeze
    NO_CONTENT = proc {}

    # `json.merge!`
    def merge_call(content)
      if content.respond_to?(:to_hash)
        group do
          content.to_hash.each do |key, value|
            verbatim_member(formats_keys_deeply? ? key_name(key) : key, value)
          end
        end
      elsif content.respond_to?(:to_ary)
        in_array? ? group { add_values(content.to_ary) } : array { add_values(content.to_ary) }
      else
        raise BadArgument, "merge! takes a Hash or an Array, not #{content.class}"
      end
    end

    # `json.set_content!`
    def content_call(options, block)
      node = Node.new(self, honoured(options, :node), block)
      group { node.write_in_place }
    end

    private

    def set_call(key, arguments, block)
      first = arguments.first
      if only_options?(arguments, block)
        with_partial(first) if first && !block
        write_member(key, first, block || NO_CONTENT)
      elsif collection?(first) || (first.nil? && (block || arguments.last.is_a?(Hash)))
        write_member(key, nil, proc { array_call(arguments, block) })
      else
        set_object(key, arguments, block)
      end
    end

    # `json.lead person, :id` and `json.lead person, partial: "person"`
    def set_object(key, (object, *rest), block)
      raise BadArgument, "a block takes options or a collection, not #{object.class}" if block

      if rest in [Hash => options]
        write_member(key, with_partial(options).merge(object:), NO_CONTENT)
      else
        object.nil? ? @builder.set!(key, nil) : write_member(key, nil, proc { @builder.extract!(object, *rest) })
      end
    end

    def array_call(arguments, block)
      items, *rest = arguments
      return array { block.call if block && (arguments.empty? || block.arity.zero?) } if items.nil?
      raise BadArgument, "array! takes a collection, not #{items.class}" unless items.respond_to?(:each_with_index)

      case rest
      in [] | [nil] unless block then array { add_values(items) }
      in [] | [Hash | nil] then write_array(items, block ? rest.first : with_partial(rest.first), block || NO_CONTENT)
      in _ unless block then write_array(items, nil, proc { |item, _| @builder.extract!(item, *rest) })
      else raise BadArgument, "array! takes either attributes or a block"
      end
    end

    def child_call(arguments, block)
      raise BadArgument, "child! requires a block" unless block
      raise BadArgument, "child! takes only options" unless arguments in [] | [Hash | nil]

      options = honoured(arguments.first, :node)
      seeking? ? @searcher.child!(options, &block) : element(nil, nil) { Node.new(self, options, block).write }
    end

    def write_member(key, options, block)
      options = honoured(options, :member)
      if seeking?
        @searcher.set!(key, options, &block)
      elsif (path = options[:dig] || options[:search])
        search(path) { |searcher| searcher.set!(key, options, &block) }
      else
        member(key) { Node.new(self, options, block).write }
      end
    end

    def write_array(items, options, block)
      options = honoured(options, :collection)
      CallCheck.check_pairs(block) if items.is_a?(Hash)
      seeking? ? @searcher.array!(items, options, &block) : Collection.new(self, items, options, block).write
    end

    def add_values(items)
      seeking? ? @searcher.pass(items) : items.each_with_index { |item, _| value_element(item) }
    end

    # nil before a block that takes an item is a missing collection.
    def only_options?(arguments, block)
      (arguments in [] | [Hash]) || ((arguments in [nil]) && block.arity.zero?)
    end

    def collection?(value) = value.respond_to?(:each_with_index) && !value.is_a?(Hash) && !value.is_a?(Struct)

    def with_partial(options)
      Options[options].valid_for_set! unless options.key?(:partial)
      options
    end

    def honoured(options, place)
      return NO_OPTIONS unless options && @honours_options

      OptionCheck.node(options, place)
      options
    end
  end
end
