# frozen_string_literal: true

require_relative "syntax_tree"

module Props
  # The mistakes in a props template that only its source shows.
  module SourceCheck
    class << self
      def run(tree, file)
        tree.each_node do |node|
          json, message = mistake(node)
          Mistakes.report(message, "#{file}:#{tree.position(json).first}") if json
        end
      end

      private

      def mistake(node)
        case node
        in [:call, [:var_ref, [:@ident, "json", _] => json], _, :call]
          [json, "json.() is Jbuilder's. Here it writes a key named call. Use extract! or array!."]
        in [:command_call, [:var_ref, [:@ident, "json", _] => json], _, key, arguments]
          yielded(json, key, arguments)
        in [:method_add_arg, [:call, [:var_ref, [:@ident, "json", _] => json], _, key], [:arg_paren, arguments]]
          yielded(json, key, arguments)
        else nil
        end
      end

      def yielded(json, key, arguments)
        value = (arguments in [:args_add_block, *]) ? arguments[1] : arguments
        return unless (value in [[:yield0]]) || ((value in [[:yield, given]]) && given.flatten.grep(String) == ["json"])

        [json,
         "json.#{key[1]} yield writes the view beside this key, and null under it. Write json.#{key[1]} { yield }."]
      end
    end
  end
end
