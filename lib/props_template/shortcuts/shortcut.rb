# frozen_string_literal: true

require_relative "../stock/checks"

module Props
  # A quicker way to an answer that Rails would give. An instance serves one document.
  #
  # A subclass decides inside `attempt` whether it applies to a subject, such as a reader or a helper. Where it
  # does not, the view takes the plain way, and the reason is kept for `explain` and the status task.
  # @api private
  class Shortcut
    include Checks

    # +word+ is what a view's source calls the subject.
    Reason = Struct.new(:subject, :word, :cause, :remedy)

    # Subjects may come from data. Past this many, the rest take the plain way, and their reasons are not kept.
    CAPACITY = 512

    attr_reader :reasons

    def initialize
      @reasons = []
    end

    private

    def attempt(owner, word, &) = Checks.run(->(*why) { note_reason(owner, word, *why) }, &)

    def note_reason(owner, word, cause, remedy)
      return unless cause && @reasons.size < CAPACITY

      @reasons << Reason.new([owner&.name, word].compact.join("#"), word.to_s, cause, remedy)
    end
  end
end
