# frozen_string_literal: true

require "set"
require_relative "builder_call"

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
      # +facts+ has :effect, :escape and :computed_format, and the names of the variables whose objects it changes.
      Site = Struct.new(:key, :is_cached, :depth, :facts, :partials)

      # The depth of the file's own variables, and of those that outlast it.
      FILE = 0
      BEYOND_FILE = -1

      ACTING = %w[instance_variable_set local_variable_set remove_instance_variable throw].freeze
      CHANGING = %w[<< []= add append clear concat delete delete_at delete_if insert keep_if pop prepend push replace
                    shift store unshift update].freeze
      SETTER_OR_BANG = /\A\w+[=!]\z/
      FRESH_VALUES = %i[array hash string interpolation].freeze

      # +mentions+ has the names that the file reads or passes on, apart from changing their objects.
      attr_reader :file, :sites, :mentions

      def initialize(outline, builders)
        @builders = builders
        @sites = []
        @mentions = Set.new
        @scopes = []
        @in_arguments = false
        @open = [@file = Site.new(false, false, FILE, Set.new, [])]
        survey(outline.nodes)
        visit(outline)
      end

      private

      # The outline does not know a partial's locals, so it takes one that a block assigns for that block's own.
      def survey(nodes)
        assignments = nodes.select { |node| node.kind == :assign }
        defaults = assignments.select { |node| default?(node.text, node.children.first) }
        @may_be_passed = (nodes.select(&:call?).filter_map(&:variable) + defaults.map(&:text)).to_set
        fresh, others = assignments.partition { |node| FRESH_VALUES.include?(node.children.first.kind) }
        @fresh = fresh.to_set(&:text) - others.map(&:text) - @may_be_passed
      end

      def default?(name, value) = (value.kind in :or | :and) && value.children.first.variable == name

      def visit(node)
        return builder_call(BuilderCall.new(node), node) if BuilderCall.on?(node, @builders)
        return within(nil) { plain(node) } if runs_elsewhere?(node)

        plain(node)
      end

      # A partial that is named outside a call on the builder is an option for a call that we cannot tell.
      def runs_elsewhere?(node) = BuilderCall.closure?(node) || (!@in_arguments && BuilderCall.partial_in(node))

      def plain(node)
        note_partials([*BuilderCall.partial_in(node)])
        case node.kind
        when :block, :lambda then return scope(node)
        when :assign then note(:effect, depth_of(node.text))
        when :jump then note(:effect, FILE) if node.text == "return"
        when :call, :safe_call then return call(node)
        when :read, :symbol, :constant then mention(node)
        end
        node.children.each { |part| visit(part) }
      end

      def builder_call(call, node)
        within(call.sets_key? && call.key, is_cached: call.cached?) do
          note(:computed_format) if call.name == "key_format!" && !node.arguments.all?(&:literal?)
          note_partials(call.partials)
          in_arguments { node.arguments.each { |argument| visit(argument) } }
          visit(call.block) if call.block
        end
      end

      def call(node)
        note(:effect) if ACTING.include?(node.text)
        mention(node)
        changed = (owner(node.receiver) if node.receiver && changing?(node.text))
        note(name_of(changed), changed_depth(changed.text)) if changed
        node.children.each { |part| visit(part) unless part.equal?(changed) }
      end

      def changing?(name) = CHANGING.include?(name) || SETTER_OR_BANG.match?(name)

      # The variable or constant whose object +node+ is, or is a part of.
      def owner(node)
        return node if node.variable || node.kind == :constant
        return owner(node.children.first) if node.kind == :other && node.children.any?

        owner(node.receiver) if node.call? && node.receiver && !node.block
      end

      def mention(node)
        note(:escape) if @builders.include?(node.variable)
        @mentions << name_of(node) if node.variable || !node.call?
      end

      def name_of(node) = node.text.delete_prefix("@")

      def scope(node)
        @scopes.push(node.children.first.children)
        visit(node.children.last)
        @scopes.pop
      end

      def depth_of(name)
        return BEYOND_FILE if name.start_with?("@")

        index = @scopes.rindex { |scope| has?(scope, :declared, name) }
        index && (parameter?(name) || !@may_be_passed.include?(name)) ? index + 1 : FILE
      end

      # Any object that a block or the file has not made itself may be known outside.
      def changed_depth(name) = @fresh.include?(name) && !parameter?(name) ? depth_of(name) : BEYOND_FILE

      def parameter?(name) = @scopes.any? { |scope| has?(scope, :parameter, name) }

      def has?(scope, kind, name) = scope.any? { |variable| variable.kind == kind && variable.text == name }

      def within(key, is_cached: false)
        @open.push(@sites.push(Site.new(key, is_cached, @scopes.size, Set.new, [])).last)
        yield
        @open.pop
      end

      def in_arguments
        outer = @in_arguments
        @in_arguments = true
        yield
        @in_arguments = outer
      end

      def note(fact, depth = BEYOND_FILE)
        @open.each { |site| site.facts << fact if site.equal?(@file) ? depth < FILE : depth <= site.depth }
      end

      def note_partials(names) = @open.each { |site| site.partials.concat(names) }
    end
  end
end
