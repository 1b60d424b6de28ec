# frozen_string_literal: true

require_relative "source_check"
require_relative "template_source"

module Props
  # Compiles `.props` templates.
  class Handler
    class << self
      attr_accessor :default_format

      # The source starts on the first line, so that errors have its line numbers. A lambda makes `return`
      # end the template and not the document, but a plain block is cheaper.
      def call(template, source = nil)
        ObjectKeys.refresh
        source = TemplateSource.prepare(template, source) { |tree| SourceCheck.run(tree, template.try(:identifier)) }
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

      # Writes what +template+ rendered to the open document of +view+, unless it wrote there itself.
      def embed(view, output, template)
        return if output.nil?

        document = view.instance_variable_get(:@__json).__send__(:document!)
        document.embed_output(output, template.try(:short_identifier) || template.identifier)
      end

      def handles?(template) = template.respond_to?(:handler) && template.handler == self
    end

    self.default_format = :json
  end
end
