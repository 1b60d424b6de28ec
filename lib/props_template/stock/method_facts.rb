# frozen_string_literal: true

require_relative "method_changes"

module Props
  # A verdict's facts about the methods inside Rails. A lookup walks a class's ancestors, and a page of one record
  # needs hundreds, so they are skipped while Ruby has reported no change and would report any.
  # @api private
  class MethodFacts
    def initialize
      @facts = []
      @types = []
      @held_at = @watched_at = @trusted_at = nil
    end

    # +fact+ can change only if a method of +type+ or of one of its ancestors does.
    def add(fact, type)
      @facts << fact unless @facts.include?(fact)
      @types |= [type]
    end

    def concat(other)
      @facts.concat(other.facts - @facts)
      @types |= other.types
    end

    def hold?
      count = MethodChanges.count
      return true if count == @trusted_at

      # The watch begins before the facts are asked, so that no change falls between the two.
      is_watched = count == @held_at && count != @watched_at && watch(count)
      return false unless @facts.all? { |fact| fact.holds?(nil) }

      @held_at = count
      @trusted_at = count if is_watched
      true
    end

    protected

    attr_reader :facts, :types

    private

    # It is tried only when the count stands still, because some applications define methods in every request.
    def watch(count)
      @watched_at = count
      @types.all? { |type| MethodChanges.watches?(type) }
    end
  end
end
