# frozen_string_literal: true

require_relative "../../config"
require_relative "../../tested_rails"
require_relative "application_models"

module Props
  # The settings that may make an application's views faster.
  # @api private
  class Suggestions
    SHOWN_NAMES = 3

    # Takes the ViewWords of all views that run on this gem, and of the Jbuilder views among them.
    def initialize(words, jbuilder_words)
      @words = words
      @jbuilder_words = jbuilder_words
    end

    def lines = [batch_loading, read_former_entries].compact

    private

    def batch_loading
      return if Props.config.batch_loading || !TestedRails.trusted?

      names = associations_in_views.max_by(SHOWN_NAMES) { |name| @words.count(name) }
      return if names.empty?

      "config.props_template.batch_loading = true, if a view reads an association in a loop. It is then loaded once " \
        "for all rows. The views name associations such as #{names.to_sentence}."
    end

    def associations_in_views
      names = ApplicationModels.all.flat_map { |model| model.reflect_on_all_associations.map { |it| it.name.to_s } }
      names.uniq.select { |name| @words.count(name).positive? }
    end

    def read_former_entries
      return unless Props.config.read_former_entries && @jbuilder_words.count(/\Acache(d|!|_if!|_root!)\z/).positive?

      "config.props_template.read_former_entries = false, if no earlier release of this gem has run here, or if the " \
        "entries that it cached have expired. Each cache miss of a Jbuilder view then makes one read less."
    end
  end
end
