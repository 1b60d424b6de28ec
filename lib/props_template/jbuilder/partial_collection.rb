# frozen_string_literal: true

require "action_view/renderer/collection_renderer"

module Props
  module Jbuilder
    # One partial for each item of a collection, with the locals that Rails gives it.
    class PartialCollection
      UNSUPPORTED = %i[layout spacer_template].freeze
      DETAILS = %i[formats handlers locale variants].freeze

      def initialize(document, options, locals)
        unsupported = UNSUPPORTED.find { |name| options.key?(name) }
        if unsupported
          raise NotImplementedError,
                "The `:#{unsupported}' option is not supported in collection rendering."
        end

        @document = document
        @options = options
        @locals = locals
        @items = items_of(options[:collection] || [])
      end

      def write
        return @document.joined_array { nil } if @items.empty?

        @names = [@options[:as], "#{@options[:as]}_counter", "#{@options[:as]}_iteration"].map(&:to_sym)
        @compiled = @document.partialer.compiled(template)
        @iteration = ActionView::PartialIteration.new(@items.size)
        payload = { identifier: template.identifier, layout: nil, count: @items.size }
        ActiveSupport::Notifications.instrument("render_collection.action_view", payload) do
          @document.merging_again { @document.joined_array { write_items(payload) } }
        end
      end

      def template
        @template ||= begin
          details = { handlers: PartialForms::HANDLERS, **@options.slice(*DETAILS).compact }.transform_values do
            Array(_1)
          end
          @document.partialer.find_template(@options[:partial].to_s, @locals.keys | @names, details, exactly: true)
        end
      end

      private

      def items_of(collection)
        if collection.respond_to?(:to_ary)
          collection.to_ary
        else
          [].tap do |items|
            collection.each do |item|
              items << item
            end
          end
        end
      end

      def write_items(payload)
        cached = @options[:cached]
        return @items.each { |item| @document.item(false) { render(item) } } unless cached && Cache.enabled?(@document)

        key, options = cached.is_a?(Hash) ? [cached[:key], cached.slice(:expires_in)] : [cached, {}]
        keys = key.respond_to?(:call) ? @items.map { |item| key.call(item) } : @items
        payload[:cache_hits] = @document.cached_items(Cache.new(@document, options, self), keys) { render(@items[_1]) }
      end

      def render(item)
        name, counter, iteration = @names
        locals = @locals.merge
        locals[name] = item
        locals[counter] = @iteration.index
        locals[iteration] = @iteration
        @compiled.render(without_undeclared(locals))
        @iteration.iterate!
      end

      def declared_locals = Internals.local_names(template).map(&:to_sym)

      # A partial with strict locals gets the counter and the iteration only if it asks for them.
      def without_undeclared(locals)
        @undeclared ||= template.try(:strict_locals?) ? @names.drop(1) - declared_locals : []
        @undeclared.empty? ? locals : locals.except(*@undeclared)
      end
    end
  end
end
