# frozen_string_literal: true

require_relative "../mistakes"
require_relative "../rails/action_view/internals"
require_relative "outline"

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

      # For either dialect. `json.partial! "card", except: "pin"` gives a local, and hides nothing.
      def locals(source, template)
        return unless Internals.local_names(template).include?("except") && ignores_except?(source.text)

        Mistakes.report("This partial is given except: as a local, and never reads it, so that hides nothing. " \
                        "Give except: to the render of the whole view.", template.identifier)
      end

      # Whether the +text+ of a partial cannot be reading a local of that name.
      def ignores_except?(text)
        nodes = Outline.parse(text).root&.nodes or return !text.b.match?(/\b(except|local_assigns|binding)\b/)
        other_locals = nodes.count { |node| reads_other_local?(node) }
        nodes.count { |node| node.variable in "except" | "local_assigns" | "binding" } == other_locals
      end

      def props(source, file)
        source.findings.each do |finding|
          message = mistake(finding)
          Mistakes.report(message, "#{file}:#{finding.line}") if message
        end
      end

      private

      # Such as `local_assigns[:title]`.
      def reads_other_local?(node)
        return false unless node.call? && node.receiver&.variable == "local_assigns"

        name = node.arguments.first
        (node.text in "[]" | "fetch" | "key?") && name&.kind == :symbol && name.text != "except"
      end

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
