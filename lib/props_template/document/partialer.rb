# frozen_string_literal: true

require_relative "../rails/action_view/internals"
require_relative "../rails/action_view/listeners"
require_relative "../rails/action_view/render_options"
require_relative "../rails/action_view/renderer_hooks"
require_relative "../rails/action_view/template_runner"
require_relative "../stock/stock"
require_relative "compiled_template"
require_relative "partial_lookups"

module Props
  # Finds the partials of one document, and renders them.
  # @api private
  class Partialer
    class << self
      # What the partials of props views are looked up with.
      attr_accessor :lookup_options
    end

    self.lookup_options = { handlers: [:props] }

    attr_reader :view

    def initialize(view, document)
      @view = view
      @document = document
      @lookups = PartialLookups.new(view)
      @compiled = {}.compare_by_identity
      @observed = @stock_render = @hooked = @runs_directly = @render_options = nil
    end

    # A props partial comes before one of another handler, and the view's own format before JSON. +details+ may hold
    # `locale` and `variants`.
    def find_template(name, local_names, details)
      @lookups.fetch(name, local_names, [details, Partialer.lookup_options]) do |lookup, prefixes|
        wanted = details.compact.transform_values { |value| Array(value) }
        wanted[:formats] = lookup.formats.first(1) | [:json]
        preferred = wanted.merge(Partialer.lookup_options.except(:formats))
        lookup.find_all(name, prefixes, true, local_names, preferred).first ||
          Internals.find_partial(lookup, name, prefixes, local_names, wanted)
      end
    end

    # What `render` would find for those details.
    def find_as_rails(name, local_names, details)
      @lookups.fetch(name, local_names, details) do |lookup, prefixes|
        Internals.find_partial(lookup, name, prefixes, local_names, details)
      end
    end

    # The options with which Rails' own renderer finds +template+ again.
    def details_for_rails(template, details)
      formats = [template.format].compact
      { **details, formats:, handlers: Internals.extensions(template) }.compact_blank
    end

    def compiled(template)
      @compiled[template] ||= CompiledTemplate.new(template, @view, @document, directly: runs_directly?)
    end

    # Renders one partial by itself, with Rails' event for that.
    def render(template, locals)
      @observed = Listeners.for_view?("render_partial.action_view") if @observed.nil?
      return compiled(template).render(locals) unless @observed

      payload = { identifier: template.identifier, layout: nil, locals: }
      ActiveSupport::Notifications.instrument("render_partial.action_view", payload) do
        compiled(template).render(locals)
        payload[:cache_hit] = nil # Only ERB's `cache` gives it a value.
      end
    end

    # Whether +render_as_rails+ can stand in for the view's `render`, which costs ten times what a small partial does.
    def renders_as_rails?(options)
      name = options[:partial]
      name.is_a?(String) && stock_render? && render_options.single?(name, options)
    end

    # Does what `render` does with +options+. +locals+ is this call's own Hash.
    def render_as_rails(options, locals)
      name = options[:partial]
      details = render_options.details(options)
      locals[render_options.object_name(name, options)] = options[:object] if options.key?(:object)
      render_options.with_formats(details[:formats]) { render(find_as_rails(name, locals.keys, details), locals) }
    end

    def render_options = @render_options ||= RenderOptions.new(@view)

    # Whether another gem has a part in Rails' partial renderers.
    def hooked?
      @hooked = RendererHooks.any? if @hooked.nil?
      @hooked
    end

    # Whether the view's `render` is Rails' own all the way, so that going round it changes nothing.
    def stock_render?
      @stock_render = Stock.skippable?(Stock.owner_of(@view), :render) if @stock_render.nil?
      @stock_render && !hooked?
    end

    private

    def runs_directly?
      @runs_directly = TemplateRunner.usable? if @runs_directly.nil?
      @runs_directly
    end
  end
end
