# frozen_string_literal: true

require_relative "../analysis/source_check"
require_relative "../analysis/view_kind"
require_relative "../analysis/view_source"
require_relative "../shortcuts/inserted"
require_relative "object_keys"
require_relative "view_document"

module Props
  # Compiles `.props` templates.
  class Handler
    class << self
      attr_accessor :default_format

      # The source starts on the first line, so that errors have its line numbers. A lambda makes `return`
      # end the template and not the document, but a plain block is cheaper.
      def call(template, text = nil)
        ObjectKeys.refresh
        source = ViewSource.of(template, text)
        SourceCheck.syntax(source, template)
        SourceCheck.locals(source, template)
        SourceCheck.props(source, template.try(:identifier))
        body = source.returns? ? ", &->(json) { #{source.code}\n})" : ") { |json| #{source.code}\n}"
        "::Props::ViewDocument.run(self, @__json#{body}"
      end

      def handles?(template) = ViewKind.props?(template)
    end

    self.default_format = :json
    ViewKind.register(self, :props)
  end
end
