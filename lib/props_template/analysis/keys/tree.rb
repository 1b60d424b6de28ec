# frozen_string_literal: true

require_relative "builder_call"

module Props
  module Keys
    # The keys that one file may write. In doubt, it has too many.
    #
    #   json.id 1                      # id is a leaf.
    #   json.meta post.meta            # meta is open, because the value may be a Hash.
    #   json.author { json.name "Ada" } # author has the child name.
    # @api private
    class Tree
      # One object or array. An open one may hold any path. +partials+ names those that write into it.
      Branch = Struct.new(:children, :partials, :is_open, :is_list) do
        def self.blank = new({}, [], false, false)

        def under(key) = children[key] ||= Branch.blank

        def open! = self.is_open = true
      end

      LEAVES = %i[string symbol integer float interpolation].freeze
      LISTING = %w[array! child!].freeze
      COPYING = %w[array! call extract!].freeze
      NESTING = %w[child! cache! cache_if! cache_root! partial! set_content!].freeze
      WRITING_NO_KEY = %w[deep_format_keys! disable_deferments! ignore_nil! key_format! nil! null!].freeze
      REACHING_ANYWHERE = %w[__send__ instance_eval instance_exec public_send send tap].freeze
      HELPERS_THAT_WRITE_NO_KEY = %w[inertia_props raise].freeze

      # These options of props views add an id or a placeholder.
      ADDING_KEYS = %w[key id_key placeholder].freeze

      attr_reader :root

      def initialize(outline, builders)
        @builders = builders
        @root = Branch.blank
        statement(outline, @root)
      end

      private

      def statement(code, node)
        case code.kind
        when :sequence, :attempt, :ensure then code.children.each { |part| statement(part, node) }
        when :branch, :and, :or, :loop, :block
          first, *others = code.children
          expression(first, node)
          others.each { |part| statement(part, node) }
        else
          node.open! if writing_helper?(code)
          expression(code, node)
        end
      end

      # The helpers of a props view can write without being handed the builder, as those of form_props do.
      def writing_helper?(code)
        @builders.dialect == :props && code.call? && !code.receiver && !HELPERS_THAT_WRITE_NO_KEY.include?(code.text)
      end

      def expression(code, node)
        call = @builders.call_in(code)
        return builder_call(call, code, node) if call
        return statement(code, node) if code.kind == :block
        return closure(code) if BuilderCall.closure?(code)

        node.open! if code.kind == :yield || @builders.include?(code)
        code.children.each { |part| expression(part, node) }
      end

      # What it writes may land in any block.
      def closure(code) = (@root.open! if code.nodes.any? { |part| @builders.include?(part) })

      def builder_call(call, code, outer)
        code.arguments.each { |argument| expression(argument, outer) }
        node = call.sets_key? ? keyed(call, outer) : outer
        node.is_list ||= LISTING.include?(call.name)
        node.partials.concat(call.partials)
        node.open! if call.option?(ADDING_KEYS) || call.block&.kind == :block_pass
        copy(call, node) unless known_by_block_or_partial?(call)
        statement(call.block, node) if call.block
      end

      def keyed(call, outer)
        outer.open! if call.key.nil? || REACHING_ANYWHERE.include?(call.name)
        outer.under(call.key.to_s)
      end

      def known_by_block_or_partial?(call)
        return true if NESTING.include?(call.name) || WRITING_NO_KEY.include?(call.name)

        (call.sets_key? || COPYING.include?(call.name)) && (call.block || call.partials.any?)
      end

      # A value, attributes of one, or whatever `merge!` or an application's own method writes.
      def copy(call, node)
        return node.open! unless call.sets_key? || COPYING.include?(call.name)
        return call.attributes.each { |name| (name ? node.under(name) : node).open! } unless call.attributes.empty?

        node.open! unless call.values.all? { |value| LEAVES.include?(value.kind) }
      end
    end
  end
end
