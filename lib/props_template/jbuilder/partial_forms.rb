# frozen_string_literal: true

require_relative "../document/fields"
require_relative "../document/partial_collection"
require_relative "../foreign_error"

module Props
  module Jbuilder
    # Reads the forms of `partial!` and of inline partials as Jbuilder does.
    # @api private
    module PartialForms
      HANDLERS = %i[jbuilder props].freeze
      DETAILS = { handlers: HANDLERS }.freeze
      NOT_LOCALS = %i[partial as collection cached].freeze

      # Jbuilder hands its options to `render`, so a local of one of these names also means something there.
      RENDER_OPTIONS = %i[formats handlers layout locale object variants].freeze

      MORE_THAN_LOCALS = [*NOT_LOCALS, *RENDER_OPTIONS, :locals].index_with(true).freeze

      NOT_FOR_COLLECTIONS = %i[layout spacer_template].freeze

      # `json.partial!`
      def partial_call(arguments)
        name, options = arguments
        if arguments.size == 2 && String === name && only_locals?(options)
          render_named(name, options.merge)
        elsif arguments.size == 1 && !name.is_a?(Hash) && record?(name)
          render_record(name, { json: @builder })
        else
          render_options(options_in(arguments))
        end
        nil
      end

      private

      def options_in(arguments)
        options = arguments.last.is_a?(Hash) && arguments.last.extractable_options? ? arguments.pop.dup : {}
        options[:partial] = arguments.first unless arguments.empty?
        options
      end

      # Whether +options+ are nothing but locals, as in most calls. The loop allocates nothing, where `none?` would.
      def only_locals?(options)
        return false unless options.instance_of?(Hash) && partialer.stock_render?

        options.each_key { |name| return false if MORE_THAN_LOCALS[name] }
        true
      end

      # The quickest way, for a name and locals. It changes +locals+, so the caller must give it a copy.
      def render_named(name, locals)
        locals[:json] = @builder
        partialer.render(partialer.find_as_rails(name, locals.keys, DETAILS), locals)
      end

      # `json.author post.author, partial: "users/user", as: :user`
      def inline_partial(value, options)
        return joined_array { nil } if value.nil?
        return render_options(options.merge(collection: value)) if collection?(value)

        name = options[:partial]
        value_local = { options[:as] => value }
        has_no_other_option = options.size == 2
        return render_named(name, value_local) if has_no_other_option && String === name && only_locals?(value_local)

        locals = options[:locals] || options.except(*NOT_LOCALS)
        render_options(options.merge(locals: locals.merge(value_local)))
      end

      # Any other form. It changes +options+, so the caller must give it a copy.
      def render_options(options)
        locals = options[:locals]&.dup || options.except(*NOT_LOCALS)
        locals[:json] = @builder
        Fields.refuse_in_place(options, locals) if options.key?(:locals)
        return render_collection(options, locals) if options[:as] && options.key?(:collection)

        options[:handlers] ||= HANDLERS
        return partialer.render_as_rails(options, locals) if partialer.renders_as_rails?(options)

        embed_output(view("partial!").render({ **options, locals: }), options[:partial])
      end

      def render_collection(options, locals)
        refused = NOT_FOR_COLLECTIONS.find { |name| options.key?(name) }
        if refused
          raise ForeignError.of(NotImplementedError,
                                "The `:#{refused}' option is not supported in collection rendering.")
        end

        items = items_of(options[:collection] || [])
        return joined_array { nil } if items.empty?

        partials = partials_for(options, locals)
        merging_again do
          joined_array { write_partials(partials, items, options[:cached]) }
        end
      end

      # Jbuilder walks a collection of partials by `each`, which need not agree with its `to_a`.
      def items_of(collection)
        return collection if collection.instance_of?(Array)

        records_of(collection) || [].tap { |items| collection.each { |item| items << item } }
      end

      def partials_for(options, locals)
        name = options[:partial].to_s
        details = DETAILS.merge(partialer.render_options.details(options))
        call = PartialCollection::Call.new(name, details, locals, options[:as].to_sym)
        PartialCollection.new(self, call, counted: true) { |names| partialer.find_as_rails(name, names, details) }
      end

      def write_partials(partials, items, cached)
        note_loop(items)
        cached = nil unless cached && caches_partials?
        partials.each_run(items, cached:) do |run, _start|
          next cache_partials(partials, run, cached) if cached

          run.each { |element| item(false) { partials.render(element) } }
        end
      end

      def record?(object) = object.class.respond_to?(:model_name) && object.respond_to?(:to_partial_path)
    end
  end
end
