# frozen_string_literal: true

require_relative "../../config"
require_relative "../../tested_rails"
require_relative "../batchable"
require_relative "application_models"

module Props
  # The settings that may make an application's views faster.
  # @api private
  class Suggestions
    SHOWN_NAMES = 3

    # Takes the LoopedNames of the pages that run on this gem, and the ViewWords of the Jbuilder views.
    def initialize(looped_names, jbuilder_words)
      @looped = looped_names.tally
      @jbuilder_words = jbuilder_words
    end

    def lines = [batch_loading, read_former_entries].compact

    private

    def batch_loading
      return if Props.config.batch_loading || !TestedRails.trusted?

      names = looped_associations.max_by(SHOWN_NAMES) { |name| @looped[name] }
      return if names.empty?

      "config.props_template.batch_loading = true. The views' loops read associations such as #{names.to_sentence}. " \
        "Any that is not preloaded is then loaded once for all rows."
    end

    def looped_associations
      reflections = ApplicationModels.all.flat_map(&:reflect_on_all_associations)
      reflections.select { |it| @looped.key?(it.name.to_s) && Batchable.reflection?(it) }.map { _1.name.to_s }.uniq
    end

    def read_former_entries
      return unless Props.config.read_former_entries && @jbuilder_words.count(/\Acache(d|!|_if!|_root!)\z/).positive?

      "config.props_template.read_former_entries = false, if no earlier release of this gem has run here, or if the " \
        "entries that it cached have expired. Each cache miss of a Jbuilder view then makes one read less."
    end
  end
end
