# frozen_string_literal: true

require_relative "syntax_tree"

module Props
  # Compiles `json.title post.title` so that a record's attribute need not become a Ruby object:
  #
  #   (::Props::Native.copy(json, :title, _props1 = post, :title) ? nil : json.title(_props1.title))
  #
  # For anything but a record the original call runs, with its own errors. Each statement stays on its line.
  class AttributeCalls
    WORD = /\A[a-z_][a-zA-Z0-9_]*\z/

    # One statement to rewrite: where it stands in bytes, and its three parts as source.
    Call = Struct.new(:line, :bytes, :key, :receiver, :attribute)

    # The source of +tree+ with each such call compiled.
    def self.rewrite(tree) = Props.config.fast_records && tree.valid? ? new(tree).rewritten : tree.source

    def initialize(tree)
      @tree = tree
      @source = tree.source
    end

    def rewritten
      return @source if sees_its_variables?

      lines = @source.lines
      calls.each.with_index(1) { |call, number| lines[call.line - 1] = replace(lines[call.line - 1], call, number) }
      SyntaxTree.new(lines.join, @tree.locals).valid? ? lines.join : @source
    end

    private

    # Such code would notice the variables that hold the receivers.
    def sees_its_variables? = @source.match?(/_props\d|\blocal_variables\b/)

    # From last to first, so that a replacement moves none that is still to come.
    def calls
      found = []
      @tree.each_statement { |statement| found << read(statement) }
      found.compact.sort_by { |call| [call.line, call.bytes.begin] }.reverse
    end

    def read(statement)
      case statement
      in [:command_call, json, dot, key, [:args_add_block, [value], false]] then call(json, dot, key, value, "")
      in [:method_add_arg, [:call, json, dot, key], [:arg_paren, [:args_add_block, [value], false]]]
        call(json, dot, key, value, ")")
      else nil
      end
    end

    def call(json, dot, key, value, closer)
      return unless [json, dot, key] in [[:var_ref, [:@ident, "json", _]], [:@period, *], [:@ident, WORD, _]]
      return unless value in [:call, receiver, [:@period, *], [:@ident, WORD => attribute, _]]

      receiver = chain(receiver) or return
      line, start = @tree.position(json.last)
      length = length_at(line, start, "json.#{key[1]}", "#{receiver}.#{attribute}#{closer}")
      Call.new(line, start...start + length, key[1], receiver, attribute) if length
    end

    # The source of a variable, followed by any calls that take nothing. `self` would reach private methods.
    def chain(node)
      case node
      in [:var_ref | :vcall, [:@ident | :@ivar, name, _]] then name
      in [:call, receiver, [:@period, *], [:@ident, name, _]] then chain(receiver)&.then { "#{_1}.#{name}" }
      else nil
      end
    end

    # The length of the statement, if it is written in the plain way on one line.
    def length_at(line, start, head, tail)
      gap = tail.end_with?(")") ? "\\(" : "[ \\t]+"
      @tree.line(line).byteslice(start..)&.[](/\A#{Regexp.escape(head)}#{gap}#{Regexp.escape(tail)}/)&.bytesize
    end

    def replace(line, call, number)
      call => { bytes:, key:, receiver:, attribute: }
      held = "_props#{number}"
      copy = "::Props::Native.copy(json, :#{key}, #{held} = #{receiver}, :#{attribute})"
      statement = "(#{copy} ? nil : json.#{key}(#{held}.#{attribute}))"
      "#{line.byteslice(0, bytes.begin)}#{statement}#{line.byteslice(bytes.end..)}"
    end
  end
end
