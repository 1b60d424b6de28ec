# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "../../stock/stock"
require_relative "listeners"

module Props
  # Runs a template by the call that `Template#render` wraps. That method costs three times what a small partial does.
  # @api private
  class TemplateRunner
    TEMPLATE_METHODS = %i[compile! method_name handle_render_error].freeze

    class << self
      # Whether going round `Template#render` would go unnoticed.
      def usable? = supported? && stock_render? && !Listeners.for_view?("!render_template.action_view")

      private

      def supported?
        @supported = known_template? && known_view? if @supported.nil?
        @supported
      end

      # Profilers wrap `Template#render`, and deface recompiles there.
      def stock_render? = Stock.skippable?(ActionView::Template, :render)

      def known_template?
        type = ActionView::Template
        TEMPLATE_METHODS.all? { |name| type.method_defined?(name) || type.private_method_defined?(name) }
      end

      def known_view?
        return false unless ActionView::Base.method_defined?(:_run)

        ActionView::Base.instance_method(:_run).parameters.count { |kind, _name| kind == :req } == 4
      end
    end

    def initialize(template, view)
      @template = template
      @view = view
      @method_name = @is_strict = @buffer = nil
    end

    def run(locals)
      compile unless @method_name
      return @view._run(@method_name, @template, locals, @buffer) unless @is_strict

      @view._run(@method_name, @template, locals, @buffer, has_strict_locals: true)
    rescue StandardError => e
      raise_as_rails(e)
    end

    private

    def compile
      @template.__send__(:compile!, @view)
      @is_strict = @template.try(:strict_locals?)
      @buffer = ActionView::OutputBuffer.new
      @method_name = @template.__send__(:method_name).to_sym
    end

    def raise_as_rails(error)
      handler = @template.method(:handle_render_error)
      handler.arity == 1 ? handler.call(error) : handler.call(@view, error)
    end
  end
end
