# frozen_string_literal: true

require_relative "../rails/action_view/translation_storage"

module Props
  # The view's `t` or that of I18n, in one document. The first call for each key and locale is the real one. If that
  # gives the text that the backend stores, later calls give that text for as long as it is stored.
  # @api private
  class Translator
    CAPACITY = 4096

    # What outlives the document. It has only keys that the backend has too, so none that a request made up.
    Texts = Struct.new(:backend, :by_locale)

    # Where the backend keeps a text, and the text that the real call gave.
    Known = Struct.new(:path, :text)

    def initialize(receiver, name, texts)
      @receiver = receiver
      @name = name
      @backend = texts.backend
      @by_locale = texts.by_locale
    end

    ruby2_keywords def call(*arguments)
      key = full_key(arguments.first) if arguments.size == 1
      config = I18n.config
      return @receiver.__send__(@name, *arguments) unless key && config.backend.equal?(@backend)

      known = @by_locale[config.locale]&.[](key)
      known && known.text == stored(known.path) ? known.text.dup : learn(key, arguments.first)
    end

    private

    def full_key(key)
      return unless (String === key || Symbol === key) && key.encoding.ascii_compatible?
      return key unless key.start_with?(".")

      TranslationStorage.scoped_key(@receiver, key) unless I18n.equal?(@receiver)
    end

    def learn(key, given)
      text = @receiver.__send__(@name, given)
      path = (I18n.normalize_keys(I18n.locale, key, nil) if text.instance_of?(String))
      return text unless path && text == stored(path)

      texts = @by_locale[I18n.locale] ||= {}
      texts[key] = Known.new(path, text.dup) if texts.size < CAPACITY || texts.key?(key)
      text
    end

    def stored(path) = TranslationStorage.entry(@backend, path)
  end
end
