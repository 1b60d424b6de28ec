# frozen_string_literal: true

require "set"
require_relative "../config"
require_relative "../stock/stamp"
require_relative "../tested_rails"
require_relative "associations"
require_relative "records"
require_relative "routes"
require_relative "translations"

module Props
  # The shortcuts of one document. Each is made when it is first needed, and ends with the document. Their
  # verdicts outlive it.
  # @api private
  class Shortcuts
    TRANSLATORS = %i[t translate].freeze

    class << self
      def enabled? = Props.config.shortcuts && TestedRails.trusted? && !suspended?

      # Whether this is inside +without+.
      def suspended? = Thread.current[:props_template_plain]

      # Runs the block so that the documents that it starts take the plain way.
      def without
        before = Thread.current[:props_template_plain]
        Thread.current[:props_template_plain] = true
        yield
      ensure
        Thread.current[:props_template_plain] = before
      end
    end

    def initialize(document, view)
      @document = document
      @view = view
      @stamp = Stamp.new
      @helpers = {}
      @records = @associations = @routes = @translations = nil
    end

    def records = @records ||= Records.new(@stamp)

    def associations = @associations ||= Associations.new(@stamp)

    def routes = @routes ||= Routes.new(@document, @view, @stamp)

    def translations = @translations ||= Translations.new(@view, @stamp)

    # Something whose `call` does what the method +name+ of +receiver+ does, or nil if there is no quicker way.
    def helper(receiver, name)
      return (translations.of_i18n(name) if ::I18n.equal?(receiver)) unless @view.equal?(receiver)

      @helpers.fetch(name) do
        next @helpers[name] = translations.of_view(name) if TRANSLATORS.include?(name)

        @helpers[name] = routes.helper(name) if may_repeat?(name)
      end
    end

    # Why each subject so far took the plain way.
    def reasons = [@records, @associations, @routes, @translations].compact.flat_map(&:reasons)

    private

    # Cutting a stencil is a call of the helper, so it cannot pay for a helper that is called once, outside any loop.
    def may_repeat?(name) = @document.loops.any? || !(@called ||= Set.new).add?(name)
  end
end
