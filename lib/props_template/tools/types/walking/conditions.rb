# frozen_string_literal: true

require_relative "../model/value"

module Props
  module Types
    # What a condition shows to the code that it guards: that a value is not nil, or that a record is saved.
    # @api private
    class Conditions
      SAVING = %w[save update persisted?].freeze
      SAVING_OR_RAISING = /\A(save|update)\w*!\z/

      def initialize(flow)
        @flow = flow
      end

      # +value+, which is that of +node+, without nil if a condition has ruled that out.
      def narrowed(node, value) = @flow.state.facts.include?(node.chain) ? Value.present(value) : value

      # Runs the block where +condition+ has turned out to be +outcome+.
      def given(condition, outcome)
        tests = decided(condition, outcome)
        tests.each { |test, result| saved(test, result) if test.call? && SAVING.include?(test.text) }
        @flow.change(facts: @flow.state.facts | tests.flat_map { |test, result| not_nil(test, result) }.compact)
        yield
      end

      # A setter undoes what was shown of its reader.
      def after_call(call)
        saved(call, true) if call.text.match?(SAVING_OR_RAISING)
        reader = call.text[/\A(\w+)=\z/, 1] or return

        @flow.change(facts: @flow.state.facts.reject { |chain| chain.include?(reader) })
      end

      private

      # The parts of +node+ whose outcome follows from its +outcome+, each with that.
      def decided(node, outcome)
        return node.children.flat_map { |side| decided(side, outcome) } if node.kind == (outcome ? :and : :or)

        node.kind == :call && node.text == "!" && node.receiver ? decided(node.receiver, !outcome) : [[node, outcome]]
      end

      # A record that was refused may hold nil in any attribute.
      def saved(call, outcome)
        name = call.receiver&.variable
        value = @flow.state.variables[name] or return
        return if !outcome && call.text == "persisted?"

        origins = outcome ? { unsaved: :stored } : { stored: :unsaved, guessed: :unsaved }
        @flow.assign(name, value.map { |it| origins[it.try(:origin)]&.then { |origin| it.with(origin:) } || it }.uniq)
      end

      # The chains that are not nil when +node+ is +outcome+.
      def not_nil(node, outcome)
        return outcome ? [node.chain, *not_nil(node.receiver, true)] : [] if node.kind == :safe_call
        return [node.receiver.chain] if node.call? && node.receiver && shows_presence?(node.text, outcome)
        return [] unless outcome

        [node.kind == :assign ? [node.text] : node.chain]
      end

      def shows_presence?(name, outcome) = ([name, outcome] in ["present?", true] | ["nil?" | "blank?", false])
    end
  end
end
