# frozen_string_literal: true

require "ripper"

module Props
  # A template's source as Ruby's own parser reads it.
  class SyntaxTree
    # The places in each kind of node that hold a list of statements.
    STATEMENT_LISTS = {
      if: [2], unless: [2], elsif: [2], else: [1], when: [2], in: [2], while: [2], until: [2], for: [3],
      brace_block: [2], bodystmt: [1, 3], rescue: [3], ensure: [1], paren: [1]
    }.freeze

    # `json` means something else in these, or the code is never run.
    OTHER_SCOPES = %i[def defs class module sclass defined string_embexpr].freeze

    attr_reader :source, :locals

    # +locals+ must be known, because `a /b` parses differently for a variable and a method.
    def initialize(source, locals)
      @source = source
      @locals = locals | ["json"]
      @lines = source.lines
      @root = Ripper.sexp("def _(#{@locals.join(",")})\n#{source}\nend")&.dig(1, 0, 3)
    rescue EncodingError, ArgumentError
      @root = nil
    end

    def valid? = !@root.nil?

    # Yields every node in the template's own scope.
    def each_node(node = @root, &)
      return if !node.is_a?(Array) || OTHER_SCOPES.include?(node.first)

      yield node if node.first.is_a?(Symbol)
      node.each { |child| each_node(child, &) }
    end

    # Yields every node that is a whole statement.
    def each_statement(&)
      each_node do |node|
        next yield node[2] if %i[if_mod unless_mod].include?(node.first)

        STATEMENT_LISTS[node.first]&.each { |at| node[at].grep(Array).each(&) if node[at]&.first.is_a?(Array) }
      end
    end

    # The line number, from 1, and the byte column of a token.
    def position(token) = token.last.then { |line, column| [line - 1, column] }

    def line(number) = @lines[number - 1]
  end
end
