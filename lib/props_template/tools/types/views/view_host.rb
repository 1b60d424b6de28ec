# frozen_string_literal: true

require_relative "../dialects/dialect"
require_relative "../dialects/props_options"
require_relative "../model/value"
require_relative "../walking/host"
require_relative "../walking/walker"
require_relative "lazy_props"

module Props
  module Types
    # A view, as the `self` of one of its files.
    # @api private
    class ViewHost < Host
      def initialize(source, flow, scene)
        super(flow, scene.calls)
        @source = source
        @scene = scene
        @dialect = scene.dialect(source.file.dialect, flow)
        @lazy_paths = []
      end

      # The State at the file's end.
      def run
        Walker.new(@source.body, self).run
        flow.change(content: LazyProps.loosen(flow.state.content, @lazy_paths)) unless @lazy_paths.empty?
        flow.state
      end

      def declares?(name) = !@source.declared(name).nil?

      # A comment has the last word, and a variable's name has it only if nothing else is known.
      def variable(name, held)
        return Value::BUILDER if name == "@__json" && @dialect.shares_builder?

        @source.declared(name) || super.then { |value| value == Value::UNKNOWN ? guess(name) : value }
      end

      def assigned(node) = super.then { |value| @source.asserted(node) || value }

      def intercept(site)
        return builder_call(site) if site.receiver == Value::BUILDER
        return handing_on(site) if [*site.arguments, site.receiver.to_a, site.passed].any? { |it| Value.writes?(it) }

        PropsOptions.chain(site.receiver, site.name, site.arguments) if PropsOptions.options?(site.receiver)
      end

      def own_call(site)
        return handing_on(site) if site.name in "binding" | "eval"
        return inertia_props(site.arguments.first) if site.name == "inertia_props"
        return PropsOptions::NONE if site.node.variable == "with"

        stock = calls.helpers.stock(site.name, site.arguments, translation_scope) unless site.block
        stock || helper(site)
      end

      # In a props layout, `yield` and `yield json` write the view in place.
      def yielding(node, arguments)
        is_page = @dialect.shares_builder? && arguments.all?(Value::BUILDER)
        @scene.page(flow, @source.place(node)) { escape(node) } if is_page
        Value::UNKNOWN
      end

      def escape(node) = @dialect.escape(@source.place(node))

      private

      def guess(name) = calls.guesses.value(name, File.dirname(@source.file.name), @source.body.calls_on(name))

      def translation_scope = @source.file.name.gsub(%r{/_?}, ".")

      def helper(site)
        return handing_on(site) if @dialect.shares_builder? && !site.operand?

        site.perhaps
        value = @scene.helper(site.name, site.arguments)
        value == Value::UNKNOWN && site.node.variable ? guess(site.name) : value
      end

      # The keys that it names are written later, so they are loosened at the end of the file.
      def inertia_props(keywords)
        @lazy_paths |= LazyProps.paths(keywords)
        Value::NOTHING
      end

      def builder_call(site)
        node = site.node
        escape(node) if site.arguments.any? { |argument| Value.writes?(argument) }
        arguments = site.arguments.map { |argument| Value.writes?(argument) ? Value::UNKNOWN : argument }
        @dialect.call(Dialect::Call.new(site.name, arguments, builder_block(site), @source.place(node),
                                        @source.asserted(node), listed(site), pattern(node.arguments.first)))
      end

      # `"#{size}_url"` is no key that ends in another way.
      def pattern(key)
        return unless key&.kind == :interpolation

        /\A#{key.children.map { |part| part.kind == :string ? Regexp.escape(part.text) : ".*" }.join}\z/m
      end

      def listed(site)
        return [] unless site.arguments.include?(Value::SPLAT)

        names = site.node.arguments.filter_map { |it| it.children.first.variable if it.kind == :splat }
        names.reject { |name| site.variable?(name) }.flat_map { |helper| @scene.listed_attributes(helper) }
      end

      # What stands after `&` may write anything.
      def builder_block(site)
        block = site.block or return
        return Dialect::Block.new(1, ->(_) { escape(site.node).then { [] } }) if block.kind == :block_pass

        arity = block.children.first.children.count { |parameter| parameter.kind != :declared }
        Dialect::Block.new(arity, ->(values) { site.once(*values) })
      end

      # Code that has the builder may write before, after and around its block, and what it gives may write later.
      def handing_on(site)
        escape(site.node)
        if site.block&.kind == :block
          site.repeated(*Array.new(site.block.children.first.children.size, Value::WRITER))
          escape(site.node)
        end
        Value::WRITER
      end
    end
  end
end
