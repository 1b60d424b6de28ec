# frozen_string_literal: true

require_relative "../native"

module Props
  # One node of a view's outline. ext/props_compiler/src/outline.rs lists the kinds, and the children of each.
  # @api private
  class Outline
    # A comment, or the message of a syntax error.
    Remark = Struct.new(:line, :text)

    # +root+ is nil if there is an +error+.
    Parsed = Struct.new(:root, :comments, :error)

    KINDS = Hash.new { |kinds, name| kinds[name] = name.gsub(/\B(?=[A-Z])/, "_").downcase.to_sym }

    def self.parse(source) = parsed(*Native.outline(source))

    # The same for a file of classes, whose root holds its namespaces and methods, and the calls outside those.
    def self.definitions(source) = parsed(*Native.definitions(source))

    def self.parsed(tree, remarks)
      remarks = remarks.map { |remark| Remark.new(*remark) }
      tree ? Parsed.new(new(*tree), remarks, nil) : Parsed.new(nil, [], remarks.first)
    end
    private_class_method :parsed

    # All the nodes of the bytes +source+, or none if it is not Ruby.
    def self.nodes_in(source) = parse(source.dup.force_encoding(Encoding::UTF_8)).root&.nodes.to_a

    attr_reader :kind, :text, :line, :last_line, :children

    def initialize(kind, text, line, last_line, children)
      @kind = KINDS[kind]
      @text = text
      @line = line
      @last_line = last_line
      @children = children.map { |child| Outline.new(*child) }.freeze
      freeze
    end

    # This node and all inside it, each before its children.
    def nodes = [self, *children.flat_map(&:nodes)]

    def call? = kind == :call || kind == :safe_call

    # These three are for a call. The receiver and the block may be nil.
    def receiver = children[0].presence

    def arguments = children[1].children

    def block = children[2].presence

    def blank? = kind == :nothing

    # The name of the variable that this reads. A bare call counts, because a partial's local looks like one.
    def variable = (text if kind == :read || (reader? && !receiver))

    # The names in a chain of readers such as `post.author.name`, or nil for any other node.
    def chain
      return [variable] if variable

      receiver.chain&.push(text) if reader?
    end

    # Whether it is a Symbol, a String, or an Array or a Hash of such.
    def literal? = (kind in :symbol | :string) || ((kind in :array | :hash | :pair) && children.all?(&:literal?))

    # The value of such a node.
    def literal
      return kind == :symbol ? text.to_sym : text if kind in :symbol | :string

      kind == :hash ? children.to_h(&:literal) : children.map(&:literal)
    end

    private

    def reader? = call? && arguments.empty? && !block
  end
end
