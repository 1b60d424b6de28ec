# frozen_string_literal: true

require_relative "partial_collection"

module Props
  module Jbuilder
    # Reads the forms of `partial!` and of inline partials as Jbuilder does.
    module PartialForms
      HANDLERS = %i[jbuilder props].freeze
      DETAILS = { handlers: HANDLERS }.freeze
      NOT_LOCALS = %i[partial as collection cached].freeze

      # Jbuilder hands its options to `render`, so a local of one of these names also means something there.
      RENDER_OPTIONS = %i[
        body collection file formats handlers html inline layout locale object plain renderable spacer_template
        template variants
      ].freeze

      # `json.partial!`
      def partial_call(arguments)
        if arguments.size == 1 && !arguments[0].is_a?(Hash) && record?(arguments[0])
          render_record(arguments.first, { json: @builder })
        else
          options = arguments.last.is_a?(Hash) && arguments.last.extractable_options? ? arguments.pop.dup : {}
          options[:partial] = arguments.first unless arguments.empty?
          render_options(options)
        end
        nil
      end

      private

      def inline_partial(value, options)
        return joined_array { nil } if value.nil?

        given = collection?(value) ? { collection: value } : { locals: { options[:as] => value } }
        render_options(options.merge(given))
      end

      # +options+ is this call's own Hash.
      def render_options(options)
        locals = options[:locals]&.dup || options.except(*NOT_LOCALS)
        locals[:json] = @builder
        return PartialCollection.new(self, options, locals).write if options[:as] && options.key?(:collection)

        name = options[:partial]
        if name.is_a?(String) && partialer.stock_render? && !options.keys.intersect?(RENDER_OPTIONS)
          partialer.render(partialer.find_template(name, locals.keys, DETAILS, exactly: true), locals)
        else
          embed_output(view("partial!").render({ handlers: HANDLERS, **options, locals: }), name)
        end
      end

      def record?(object) = object.class.respond_to?(:model_name) && object.respond_to?(:to_partial_path)
    end
  end
end
