# frozen_string_literal: true

require_relative "../../config"

module Props
  # What would save queries across all the lines of one view. Each method gives a sentence, or nil.
  # @api private
  class LoadingAdvice
    SETTING = "config.props_template.batch_loading = true"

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
  end
end
