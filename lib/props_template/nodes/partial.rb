# frozen_string_literal: true

require_relative "partialer"

module Props
  # A node's `partial:` option. In a collection, one Partial renders every element.
  class Partial
    # Settings that may also stand beside `partial:`.
    LOOSE_SETTINGS = %i[locals as object].freeze

    def initialize(document, options, element: false)
      @document = document
      @view = document.partialer.view
      @name, settings = options[:partial]
      unless @name.is_a?(String)
        raise ArgumentError, "The partial name must be a string, but received (#{@name.inspect})."
      end

      @settings = options.slice(*LOOSE_SETTINGS).merge!(settings.to_h)
      @locals = @settings[:locals].to_h
      @item_name = (item_name if element || @settings.key?(:object))
      @element = element
      @template = @count = @compiled_method = nil
    end

    def template
      @template ||= @document.partialer.find_template(@name, locals_for(nil).keys, @settings.slice(:locale, :variants))
    end

    def fragment? = !@settings[:fragment].nil?

    def fragment_name(item)
      name = Lambda.resolve(@settings[:fragment], item)
      name.to_s if name.is_a?(String) || name.is_a?(Symbol)
    end

    def mark_fragment(item)
      name = fragment_name(item)
      @document.mark_fragment(name, @name) if name
    end

    def render(item = nil)
      locals = locals_for(@element ? item : @settings[:object])
      return render_element(locals) if @count

      instrument("render_partial.action_view", { identifier: template.identifier, locals: }) do
        template.render(@view, locals)
      end
    end

    # Sends one event for all the elements that the block renders, as Rails does.
    def as_collection
      @count = 0
      instrument("render_collection.action_view", {}) do |payload|
        yield
      ensure
        payload.update(identifier: @template&.identifier, count: @count)
      end
    end

    private

    # `Template#render` costs three times what a small partial does. After it has compiled the template
    # for the first element, the rest go to the call that it wraps.
    def render_element(locals)
      @count += 1
      return run_compiled(locals) if @compiled_method

      template.render(@view, locals)
      return if template.try(:strict_locals?)

      @buffer = ActionView::OutputBuffer.new
      @compiled_method = template.__send__(:method_name).to_sym
    end

    def run_compiled(locals)
      @view._run(@compiled_method, @template, locals, @buffer)
    rescue StandardError => e
      @template.__send__(:handle_render_error, @view, e)
    end

    # Always a new Hash, because a template may change its `local_assigns`.
    def locals_for(item)
      locals = @locals.merge
      locals[@item_name] = item if @item_name
      locals
    end

    def item_name
      name = @settings[:as] || File.basename(@name).delete_prefix("_")[/\A[^.]*/]
      return name.to_sym if name.match?(/\A[a-z_]\w*\z/)

      raise ArgumentError, "The value (#{name}) of the option `as` is not a valid Ruby identifier; make sure it " \
                           "starts with lowercase letter, and is followed by any combination of letters, numbers " \
                           "and underscores."
    end

    def instrument(...) = ActiveSupport::Notifications.instrument(...)
  end
end
