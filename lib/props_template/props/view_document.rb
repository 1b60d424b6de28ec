# frozen_string_literal: true

require_relative "template"

module Props
  # The props document that a view has open. Other gems know it as the view's `@__json`.
  # @api private
  module ViewDocument
    class << self
      # The outermost template makes the document and returns its JSON. Those inside it write to it.
      def run(view, json, &)
        return start(view, &) unless json

        yield json
        nil
      end

      # Gives the JSON of a new document, which the block writes.
      def start(view, options = {})
        json = view.instance_variable_set(:@__json, Template.new(view, options))
        yield json
        json.__send__(:document!).report_lost_nodes
        json.result!
      ensure
        view.instance_variable_set(:@__json, nil)
      end

      # Runs the block, which renders a props template, under a choice of +fields+. Like the template, it gives the
      # JSON unless a document is open already.
      def choosing(view, fields, &)
        json = view.instance_variable_get(:@__json)
        run(view, json) { |builder| builder.__send__(:document!).choosing(fields, &) }
      end

      # Writes what +template+ rendered to the open document of +view+, unless it wrote there itself.
      def embed(view, output, template)
        return if output.nil?

        document = view.instance_variable_get(:@__json).__send__(:document!)
        document.embed_output(output, template.try(:short_identifier) || template.identifier)
      end
    end
  end
end
