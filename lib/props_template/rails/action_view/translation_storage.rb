# frozen_string_literal: true

module Props
  # The way from a view's `t` to the texts of I18n's simple backend.
  # @api private
  module TranslationStorage
    # The methods that a plain text passes through.
    HELPER_METHODS = %i[translate scope_key_by_partial].freeze
    I18N_METHODS = %i[translate translate_key].freeze
    BACKEND_METHODS = %i[translate lookup resolve resolve_entry interpolate pluralize translations].freeze

    class << self
      # +key+ starts with a dot.
      def scoped_key(view, key) = view.__send__(:scope_key_by_partial, key)

      # What +backend+ has loaded at +path+, which starts with the locale.
      def entry(backend, path)
        entry = backend.instance_variable_get(:@translations)
        path.each { |step| entry = (entry[step] if Hash === entry) }
        entry
      end
    end
  end
end
