# frozen_string_literal: true

require "delegate"
require_relative "../../dependencies"
require_relative "../../stock/libraries"
require_relative "../../stock/stock"
require_relative "../../stock/verdict"
require_relative "../../tested_rails"

module Props
  # Rails' own partial renderers, for when another gem has a part in them, as decorator gems do. They run as usual,
  # except that each template is handed to a block with its locals, to be rendered into the open document.
  # @api private
  module RendererHooks
    # Stands in for a template.
    class Diversion < SimpleDelegator
      def initialize(template, block)
        super(template)
        @block = block
      end

      def render(_view, locals, *, **)
        @block.call(__getobj__, locals)
        ""
      end
    end

    # For a subclass of a renderer.
    module Diverted
      attr_writer :diverted_to

      private

      def find_template(...) = Diversion.new(super, @diverted_to)
    end

    # Action View's renderer also renders whole templates, which no document goes round.
    TEMPLATE_METHODS = %i[render_template render_template_to_object render_body].freeze

    class << self
      # The methods that are not Rails' own.
      def overrides = verdict.answer.to_a

      # On an untested Rails, any of them may have changed.
      def any? = !(TestedRails.trusted? && verdict.answer&.empty?)

      def render_partial(view, name, options, &block)
        renderer(ActionView::PartialRenderer, view, options, block).render(name, view, nil)
      end

      def render_collection(view, name, items, options, &block)
        list = items.is_a?(Array) ? items : items.to_enum(:each_with_index).map { |item, _| item }
        collection_renderer = renderer(ActionView::CollectionRenderer, view, options, block)
        collection_renderer.render_collection_with_partial(list, name, view, nil)
      end

      private

      def verdict
        Verdict.on(self, :overrides) do
          types = [ActionView::Renderer, ActionView::CollectionRenderer, ActionView::ObjectRenderer]
          methods = Stock.foreign_methods(types, Object) { |file| Libraries.file?(file) }
          methods.reject { |method| TEMPLATE_METHODS.include?(method.name) }
        end
      end

      def renderer(type, view, options, block)
        @types ||= {}
        diverted = @types[type] ||= Class.new(type) { include Diverted }
        diverted.new(view.lookup_context, options).tap { |renderer| renderer.diverted_to = block }
      end
    end
  end
end
