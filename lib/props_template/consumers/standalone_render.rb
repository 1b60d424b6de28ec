# frozen_string_literal: true

require_relative "../analysis/keys/view_keys"
require_relative "../bad_argument"
require_relative "../document/field_choice"
require_relative "../document/fields"
require_relative "../mistakes"
require_relative "../props/view_document"
require_relative "default_formats"
require_relative "root_document"

module Props
  # One call of `Props.render`. A controller's renderer makes the view, and hands it to `render_in`.
  # @api private
  class StandaloneRender
    OPTIONS = %i[
      action as cached collection formats handlers inline layout locale locals object partial template type variants
    ].freeze

    # For the short form that a view's `render` has, in which the keywords are +locals+.
    def self.refuse_unnamed(argument, locals)
      name = (argument in String | Symbol) ? argument.to_s.inspect : "..."
      rest = ", locals: { #{locals.map { "#{_1}:" }.join(", ")} }" if locals.any?
      raise BadArgument, "Props.render takes only keywords. Write Props.render(partial: #{name}#{rest}), " \
                         "or template: in place of partial: for a whole view."
    end

    def initialize(options, fields)
      expect_known(options.keys)
      @options = options[:partial].respond_to?(:to_ary) ? as_collection(**options) : options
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

    def expect_known(names)
      unknown = (names - OPTIONS).first
      return unless unknown

      suggestion = Mistakes.suggestion(unknown, [*OPTIONS, :assigns, :except, :only, :renderer])
      raise BadArgument, "Props.render has no option #{unknown.inspect}.#{suggestion}"
    end

    # Rails reads `partial: posts` as a collection in which each record names its own partial.
    def as_collection(partial:, **options) = { **options, collection: partial }

    def render_one(view)
      RootDocument.render(view, @options.merge(Fields.render_options(@fields))) do |document, run_view|
        document.disable_deferments
        run_view.call
      end
    end

    def render_array(view)
      ViewDocument.start(view) do |json|
        json.disable_deferments!
        next write_elements(json) unless @fields

        choosing(view) { json.__send__(:document!).choosing(@fields) { write_elements(json) } }
      end
    end

    def choosing(view, &)
      name = @options[:partial]&.to_s || Keys::BuilderCall::ANY_PARTIAL
      choice = FieldChoice.new(@fields, nil, view, Keys::ViewKeys.of_partial(name, view.lookup_context))
      DefaultFormats.all.each { |format| @fields.learn(format) }
      choice.in_force { choice.running(&) }
      @fields.report_misses(choice.keys, name)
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
