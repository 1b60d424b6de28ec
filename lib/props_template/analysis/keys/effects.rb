# frozen_string_literal: true

require "set"
require_relative "builder_call"
require_relative "variables"

module Props
  module Keys
    # What the calls on the builder in one file do, beside writing.
    #
    #   hidden = false
    #   json.meta { json.flags { hidden = true } }  # meta and flags assign to a variable outside themselves.
    #   json.total { sum = 1; json.sum sum }        # total does not.
    #
    # Each open call is a Site, which knows how many blocks are around it. An effect reaches as far out as the block
    # that has its variable, and is noted on each Site inside that one.
    # @api private
    class Effects
      # A call on the builder, a closure or the whole file. +key+ is nil if it may be any key, and false for none.
      # +facts+ has a place in the source for each of :effect, :escape and :computed_format that holds, and for the
      # name of each variable whose object it changes.
      Site = Struct.new(:key, :is_cached, :depth, :facts, :partials)

      ACTING = %w[instance_variable_set local_variable_set remove_instance_variable throw].freeze
      CHANGING = %w[<< []= add add? append clear concat delete delete? delete_at delete_if insert keep_if pop prepend
                    push replace shift store unshift update].freeze

      # Active Record's finders end in a bang too.
      SETTER_OR_BANG = /\A(?!find|first|second|last|take|sole)\w+!\z|\A\w+=\z/

      # +mentions+ has the names that the file reads, assigns or passes on, apart from changing their objects.
      attr_reader :file, :sites, :mentions

      def initialize(outline, builders, path)
        @builders = builders
        @path = path
        @variables = Variables.new(outline)
        @sites = []
        @mentions = Set.new
        @changed = Set.new.compare_by_identity
        @open = [@file = Site.new(false, false, Variables::BEYOND_FILE, {}, [])]
        visit(outline, :statement)
      end

      private

      # +role+ is :statement for a node whose value is dropped, :argument in the arguments of a call that can render a
      # partial, and otherwise :value.
      def visit(node, role)
        call = @builders.call_in(node)
        return builder_call(call, node) if call
        return within(nil) { plain(node, role) } if runs_elsewhere?(node, role)

        plain(node, role)
      end

      # A partial that is named outside any such arguments is an option for a call that we cannot tell.
      def runs_elsewhere?(node, role)
        BuilderCall.closure?(node) || (role != :argument && !BuilderCall.render?(node) && BuilderCall.partial_in(node))
      end

      def plain(node, role)
        note_partials([*BuilderCall.partial_in(node)])
        mention(node)
        case node.kind
        when :block, :lambda then return @variables.inside(node) { visit(node.children.last, :value) }
        when :call, :safe_call then return call(node, role)
        when :assign then note(:effect, node, @variables.depth_of(node.text))
        when :jump then note(:effect, node, Variables::FILE) if node.text == "return"
        end
        node.children.each { |part| visit(part, role_of(part, node, role)) }
      end

      def role_of(part, node, role)
        return role if role == :argument

        case node.kind
        when :sequence then part.equal?(node.children.last) ? role : role_before(node.children.last)
        when :branch, :and, :or then part.equal?(node.children.first) ? :value : role
        else node.kind == :attempt ? role : :value
        end
      end

      # The subject of a `case` stands before branches that have no line of their own.
      def role_before(last) = last.line.zero? ? :value : :statement

      def builder_call(call, node)
        within(call.sets_key? && call.key, is_cached: call.cached?) do
          note(:computed_format, node) if call.name == "key_format!" && !node.arguments.all?(&:literal?)
          note_partials(call.partials)
          node.arguments.each { |argument| visit(argument, :argument) }
          builder_block(call.block) if call.block
        end
      end

      def builder_block(block)
        return visit(block, :value) unless block.kind == :block

        @variables.inside(block) { visit(block.children.last, :statement) }
      end

      # A call whose result is dropped is there for its effect.
      def call(node, role)
        note(:effect, node) if ACTING.include?(node.text)
        change(node) if node.receiver && (changing?(node.text) || (role == :statement && !node.block))
        inner = role == :argument || BuilderCall.render?(node) ? :argument : :value
        [*node.receiver, *node.arguments, *node.block].each { |part| visit(part, inner) }
      end

      def changing?(name) = CHANGING.include?(name) || SETTER_OR_BANG.match?(name)

      # An object in an instance variable or a constant matters only if some line mentions that. One in a local may
      # have other names.
      def change(call)
        owner = owner(call.receiver)
        @changed << owner
        return if Variables::FRESH_LITERALS.include?(owner.kind)
        return note(name_of(owner), call) if owner.call? || owner.kind == :constant || owner.text.start_with?("@")

        note(:effect, call, @variables.depth_of_object(owner.text))
      end

      # Where the object of +node+ comes from.
      def owner(node)
        inner = node.kind == :other ? node.children.first : (node.receiver if node.call?)
        inner ? owner(inner) : node
      end

      def mention(node)
        note(:escape, node) if @builders.include?(node)
        is_name = node.variable || (node.kind in :assign | :constant | :symbol)
        @mentions << name_of(node) if is_name && !@changed.include?(node)
      end

      def name_of(node) = node.text.delete_prefix("@")

      def within(key, is_cached: false)
        @open.push(@sites.push(Site.new(key, is_cached, @variables.depth, {}, [])).last)
        yield
        @open.pop
      end

      def note(fact, node, depth = Variables::BEYOND_FILE)
        @open.each { |site| site.facts[fact] ||= "#{@path}:#{node.line}" if depth <= site.depth }
      end

      def note_partials(names) = @open.each { |site| site.partials.concat(names) }
    end
  end
end
