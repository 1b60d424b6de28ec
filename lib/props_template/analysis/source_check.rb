# frozen_string_literal: true

require_relative "../mistakes"
require_relative "../rails/action_view/internals"

module Props
  # The mistakes in a template that only its source shows.
  # @api private
  module SourceCheck
    class << self
      # For either dialect.
      def syntax(source, template)
        return if source.valid? || !template.is_a?(ActionView::Template) || !source.text.valid_encoding?

        require_relative "unclosed_block" # Its superclass loads with Action View's templates.
        UnclosedBlock.check(template, source.text, Internals.local_names(template))
      end

      def props(source, file)
        source.findings.each do |finding|
          message = mistake(finding)
          Mistakes.report(message, "#{file}:#{finding.line}") if message
        end
      end

      private

      def mistake(finding)
        case finding.topic
        when :shorthand_call
          "json.() is Jbuilder's. Here it writes a key named call. Use extract! or array!."
        when :yield_as_value
          call = "json.#{finding.name}"
          "#{call} yield writes the view beside this key, and null under it. Write #{call} { yield }."
        end
      end
    end
  end
end
