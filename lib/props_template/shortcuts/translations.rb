# frozen_string_literal: true

require_relative "../rails/action_view/internals"
require_relative "../stock/stock"
require_relative "shortcut"

module Props
  # Gives a translation that is plain text straight from where I18n's backend stores it.
  # @api private
  class Translations < Shortcut
    BACKEND_METHODS = %i[translate lookup resolve resolve_entry interpolate pluralize translations].freeze

    # The view's `t` or that of I18n. The first call for each key and locale is the real one.
    class Translator
      # Where the backend keeps a text, and the text that the real call gave.
      Known = Struct.new(:path, :text)

      def initialize(receiver, name, backend)
        @receiver = receiver
        @name = name
        @backend = backend
        @known = Hash.new { |by_locale, locale| by_locale[locale] = {} }
      end

      ruby2_keywords def call(*arguments)
        key = full_key(arguments.first) if arguments.size == 1
        config = I18n.config
        return @receiver.__send__(@name, *arguments) unless key && config.backend.equal?(@backend)

        texts = @known[config.locale]
        known = texts[key]
        known && known.text == stored(known.path) ? known.text.dup : learn(texts, key, arguments.first)
      end

      private

      def full_key(key)
        return unless (String === key || Symbol === key) && key.encoding.ascii_compatible?
        return key unless key.start_with?(".")

        Internals.scoped_translation_key(@receiver, key) unless I18n.equal?(@receiver)
      end

      def learn(texts, key, given)
        text = @receiver.__send__(@name, given)
        return text if texts.key?(key) || texts.size >= Shortcut::CAPACITY

        path = I18n.normalize_keys(I18n.locale, key, nil)
        texts[key] = (Known.new(path, text.dup) if text.instance_of?(String) && text == stored(path))
        text
      end

      def stored(path)
        entry = Internals.stored_translations(@backend)
        path.each { |step| entry = (entry[step] if Hash === entry) }
        entry
      end
    end

    def initialize(view)
      super()
      @view = view
      @of_i18n = {}
    end

    # Something whose `call` does what the view's helper +name+ does, or nil if there is no quicker way.
    def of_view(name)
      attempt(nil, name) do
        refuse unless @view.respond_to?(name)
        expect_stock(Stock.owner_of(@view), name, :translate, :scope_key_by_partial)
        translator(@view, name)
      end
    end

    # The same for the method +name+ of I18n.
    def of_i18n(name) = @of_i18n.fetch(name) { @of_i18n[name] = attempt(nil, name) { translator(I18n, name) } }

    private

    def translator(receiver, name)
      backend = I18n.backend
      unless backend.instance_of?(I18n::Backend::Simple)
        refuse("I18n's backend is #{backend.class}", "Use I18n::Backend::Simple.")
      end
      expect_stock(I18n.singleton_class, name, :translate, :translate_key)
      expect_stock_throughout(Stock.owner_of(backend), *BACKEND_METHODS)
      Translator.new(receiver, name, backend)
    end
  end
end
