# frozen_string_literal: true

require_relative "../../config"

module Props
  # What would save queries across all the lines of one view. Each method gives a sentence, or nil.
  # @api private
  class LoadingAdvice
    SETTING = "config.props_template.batch_loading = true"
    AHEAD = "send a repeated query for all rows in one round trip, if its values are columns of those rows"
    WAITING = "preload only for the rows that miss the cache, where no scope can change"
    CACHING_OFF = "No preload waited, because perform_caching is false. `bin/rails dev:cache` turns it on."

    def initialize(lines)
      @groups = lines.flat_map { |line| line.queries.values }
    end

    # Takes the view's Includes.
    def by_hand(includes)
      words = includes.words_for(@groups.select(&:wants_includes?))
      "To load its associations for all rows at once, add #{words}." if words
    end

    # +caches+ says that the view's source caches.
    def by_setting(caches)
      return if Props.config.batch_loading

      gain = batches || (AHEAD if @groups.any?(&:may_go_ahead?)) || (WAITING if caches && @groups.any?(&:preload?))
      "#{SETTING} would #{gain}." if gain
    end

    # For a view whose source caches. +early+ are the models that were loaded with their preloads before it ran.
    def about_waiting(early, is_caching)
      return unless Props.config.batch_loading
      return CACHING_OFF if !is_caching && (early.any? || @groups.any?(&:preload?))
      return if early.empty?

      "The action loaded #{early.to_sentence} records with their preloads, which so could not wait. " \
        "If the view caches those rows, give it a relation that is not loaded."
    end

    private

    def batches
      names = @groups.select(&:batchable?).map(&:subject).uniq
      "ask for #{names.to_sentence} once for all the records that were loaded together" if names.any?
    end
  end
end
