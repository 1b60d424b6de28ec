# frozen_string_literal: true

require_relative "attribute_calls"

module Props
  # Compiles `.props` templates.
  class Handler
    BYTE_ORDER_MARK = "\uFEFF"

    class << self
      attr_accessor :default_format

      # The source starts on the first line, so that errors have its line numbers. A lambda makes `return`
      # end the template and not the document, but a plain block is cheaper.
      def call(template, source = nil)
        ObjectKeys.refresh
        source = AttributeCalls.rewrite(as_ruby(source || template.source), Internals.local_names(template))
        body = source.include?("return") ? ", &->(json) { #{source}\n})" : ") { |json| #{source}\n}"
        "::Props::Handler.run(self, @__json#{body}"
      end

      # The outermost template makes the document and returns its JSON. Those inside it write to it.
      def run(view, json, &)
        return with_document(view, &) unless json

        yield json
        nil
      end

      def with_document(view, options = {})
        json = view.instance_variable_set(:@__json, Template.new(view, options))
        yield json
        json.result!
      ensure
        view.instance_variable_set(:@__json, nil)
      end

      def handles?(template) = template.respond_to?(:handler) && template.handler == self

      private

      # Ruby takes neither a byte-order mark in mid-file, nor a lone carriage return as the end of a line.
      def as_ruby(source)
        source = source.delete_prefix(BYTE_ORDER_MARK) if source.encoding == Encoding::UTF_8
        source.include?("\n") ? source : source.tr("\r", "\n")
      end
    end

    self.default_format = :json
  end
end
