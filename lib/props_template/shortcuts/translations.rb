# frozen_string_literal: true

require_relative "../native"
require_relative "../rails/action_view/translation_storage"
require_relative "../stock/stock"
require_relative "shortcut"
require_relative "translator"

module Props
  # Finds the view's `t` and that of I18n, if their plain texts can be had straight from the backend.
  # @api private
  class Translations < Shortcut
    # The name that it had in an earlier release.
    Translator = Props::Translator

    def initialize(view, *stamp)
      super(*stamp)
      @view = view
      @of_i18n = {}
    end

    # Something whose `call` does what the view's helper +name+ does, or nil if there is no quicker way.
    def of_view(name)
      type = Stock.owner_of(@view)
      verdict = judge(type, :translation, name) do
        refuse unless Stock.find(type, name)
        expect_stock(type, name, *TranslationStorage::HELPER_METHODS)
        new_texts(name)
      end
      translator(@view, name, verdict)
    end

    # The same for the method +name+ of I18n.
    def of_i18n(name)
      @of_i18n.fetch(name) do
        @of_i18n[name] = translator(I18n, name, judge(Translations, :translation, name) { new_texts(name) })
      end
    end

    private

    def translator(receiver, name, verdict) = verdict.answer && Translator.new(receiver, name, verdict.answer)

    def new_texts(name)
      backend = rely_on(I18n, :backend)
      refuse("I18n's backend is #{backend.class}") unless backend.instance_of?(I18n::Backend::Simple)
      rely_on(I18n, :default_separator)
      rely_on(Native, :sole_class, backend)
      expect_stock(I18n.singleton_class, name, *TranslationStorage::I18N_METHODS)
      expect_stock(Stock.owner_of(backend), *TranslationStorage::BACKEND_METHODS)
      Translator::Texts.new(backend, {})
    end
  end
end
