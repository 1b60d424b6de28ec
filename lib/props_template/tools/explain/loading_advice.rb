# frozen_string_literal: true

require_relative "../../config"

module Props
  # What would save queries across all the lines of one view. Each method gives a sentence, or nil.
  # @api private
  class LoadingAdvice
    SETTING = "config.props_template.batch_loading = true"
    CACHING_OFF = "No preload waited, because perform_caching is false. `bin/rails dev:cache` turns it on."

    def initialize(lines)
      @groups = lines.flat_map { |line| line.queries.values }
      @uses_cache = lines.any? { |line| line.cache_calls.positive? }
    end

    # Takes the view's Includes.
    def by_hand(includes)
      words = includes.words_for(@groups.select(&:wants_includes?))
      "To load its associations for all rows at once, add #{words}." if words
    end

    def by_setting
      return if Props.config.batch_loading

      names = @groups.select(&:batchable?).map(&:subject).uniq
      if names.any?
        "#{SETTING} would ask for #{names.to_sentence} once for each loop, with no change to the code."
      elsif @uses_cache && @groups.any?(&:preload?)
        "#{SETTING} would preload only for the rows that miss the cache."
      end
    end

    # For a view whose source caches. +early+ are the models that were loaded with their preloads before it ran.
    def about_waiting(early, is_caching)
      return unless Props.config.batch_loading
      return CACHING_OFF if !is_caching && (early.any? || @groups.any?(&:preload?))
      return if early.empty?

      "The preloads of #{early.to_sentence} did not wait, because the action loaded those records. " \
        "Give the view a relation that is not loaded."
    end
  end
end
