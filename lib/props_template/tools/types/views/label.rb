# frozen_string_literal: true

module Props
  module Types
    # Names a call in a view by its code, so that the name stays when the line moves or is laid out anew.
    #
    #   json.extract! post.author, :id, :name  # => "json.extract!(post.author)"
    #
    # Learned types are stored under these names, so a change to their spelling needs a new format of that file.
    # @api private
    module Label
      class << self
        def of(node)
          return text(node) unless node.call?

          call(node, node.arguments.first(node.text == "set!" ? 2 : 1), "")
        end

        private

        def text(node)
          case node.kind
          when :call, :safe_call then call(node, node.arguments, block(node.block))
          when :read, :constant, :integer, :float, :keyword then node.text
          when :string then "'#{node.text}'"
          when :symbol then ":#{node.text}"
          when :and, :or then node.children.map { |side| text(side) }.join(node.kind == :and ? " && " : " || ")
          when :pair then node.children.map { |side| text(side) }.join(" => ")
          else "(#{list(node.children)})"
          end
        end

        # Only some versions of Ruby take `it` for a parameter, so a block's parameters are left out.
        def block(node) = node ? " { #{text(node.children.last)} }" : ""

        def call(node, arguments, block)
          receiver = node.receiver && "#{text(node.receiver)}#{node.kind == :safe_call ? "&." : "."}"
          "#{receiver}#{node.text}#{"(#{list(arguments)})" if arguments.any?}#{block}"
        end

        def list(nodes) = nodes.reject(&:blank?).map { |node| text(node) }.join(", ")
      end
    end
  end
end
