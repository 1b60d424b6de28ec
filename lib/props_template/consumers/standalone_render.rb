# frozen_string_literal: true

require_relative "../document/fields"
require_relative "../props/view_document"
require_relative "root_document"

module Props
  # One call of `Props.render`. A controller's renderer makes the view, and hands it to `render_in`.
  # @api private
  class StandaloneRender
    def initialize(options, fields)
      @options = options
      @fields = fields
    end

    def call(renderer, assigns)
      renderer ||= ("ApplicationController".safe_constantize || ActionController::Base).renderer
      String.new(renderer.render(renderable: self, layout: false, assigns:)).chomp
    end

    def format = :json

    def render_in(view, **)
      view.formats = Array(@options.fetch(:formats, format))
      @options.key?(:collection) ? render_array(view) : render_one(view)
    end

    private

    def render_one(view)
      RootDocument.render(view, @options.merge(Fields::OPTION => @fields)) do |document, run_view|
        document.disable_deferments
        run_view.call
      end
    end

    def render_array(view)
      ViewDocument.start(view) do |json|
        json.disable_deferments!
        next write_elements(json) unless @fields

        json.__send__(:document!).choosing(@fields) { write_elements(json) }
      end
    end

    # With no partial, each record names its own.
    def write_elements(json)
      items = @options[:collection] || []
      return json.array!(items, array_options) if @options[:partial]

      json.array!(items) { |record| json.partial!({ **@options.except(:collection), partial: record }) }
    end

    def array_options
      settings = @options.except(:collection, :partial, :cached)
      { partial: [@options[:partial], settings], **@options.slice(:cached) }
    end
  end
end
