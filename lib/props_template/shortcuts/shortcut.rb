# frozen_string_literal: true

require_relative "../log"
require_relative "../stock/checks"
require_relative "../stock/refusal"
require_relative "../stock/stamp"
require_relative "../stock/verdict"

module Props
  # A quicker way to an answer that Rails would give. An instance serves one document.
  #
  # It has two defences. Inside `judge`, a subclass checks that the methods which it goes round are stock. Then it
  # proves its first answer against the view's own call, and calls `disprove` if they differ. Where a shortcut does not
  # apply, the view takes the plain way, and the reason is kept for `explain` and the status task.
  # @api private
  class Shortcut
    include Checks

    # +word+ is what a view's source calls the subject. +model+ is the class that it belongs to, or nil.
    Reason = Struct.new(:subject, :word, :cause, :remedy, :model)

    # Subjects may come from data. Past this many, the rest take the plain way, and their reasons are not kept.
    CAPACITY = 512

    DISPROVED = ["its shortcut gave another answer than the view's own call", "Please report this."].freeze

    attr_reader :reasons

    # The shortcuts of one document share a +stamp+, so that each verdict is confirmed once.
    def initialize(stamp = Stamp.new)
      @stamp = stamp
      @reasons = []
    end

    private

    # The block's value, or nil if one of its checks fails. The block runs only if no earlier verdict holds.
    def judge(subject, topic, name, model: nil, word: name, &checks)
      verdict = Verdict.on(subject, topic, name, stamp: @stamp, &checks)
      refusal = verdict.refusal
      refusal ? note_reason(model, word, refusal.cause, refusal.remedy) : note_served(word)
      verdict
    end

    # For checks that concern only this document.
    def attempt(model, word, &)
      Checks.run(->(*why) { note_reason(model, word, *why) }, &).tap { |answer| note_served(word) if answer }
    end

    # Turns the shortcut off where +verdict+ had allowed it, in later documents too.
    def disprove(verdict, model, word)
      verdict.overturn(Refusal.new(*DISPROVED))
      note_reason(model, word, *DISPROVED)
      Log.warn_once("#{subject(model, word)} now takes the plain way, because #{DISPROVED.join(". ")}")
    end

    # `explain` listens here.
    def note_served(_word) = nil

    def note_reason(model, word, cause, remedy)
      return unless cause && @reasons.size < CAPACITY

      @reasons << Reason.new(subject(model, word), word.to_s, cause, remedy, model)
    end

    def subject(model, word)
      return word.to_s unless model&.name

      word == "cache!" ? "The cache key of #{model.name}" : "#{model.name}##{word}"
    end
  end
end
