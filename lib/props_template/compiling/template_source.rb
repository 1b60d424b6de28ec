# frozen_string_literal: true

require_relative "attribute_calls"

module Props
  # Gets a template's source ready to be compiled, for either handler.
  module TemplateSource
    BYTE_ORDER_MARK = "\uFEFF"

    class << self
      # Yields the syntax tree, if the source has one.
      def prepare(template, source)
        tree = SyntaxTree.new(as_ruby(source || template.source), Internals.local_names(template))
        if tree.valid?
          yield tree if block_given?
        elsif template.is_a?(ActionView::Template) && tree.source.valid_encoding?
          require_relative "unclosed_block" # Its superclass loads with Action View's templates.
          UnclosedBlock.check(template, tree.source, tree.locals)
        end
        AttributeCalls.rewrite(tree)
      end

      private

      # Ruby takes neither a byte-order mark in mid-file, nor a lone carriage return as the end of a line.
      def as_ruby(source)
        source = source.delete_prefix(BYTE_ORDER_MARK) if source.encoding == Encoding::UTF_8
        source.include?("\n") ? source : source.tr("\r", "\n")
      end
    end
  end
end
