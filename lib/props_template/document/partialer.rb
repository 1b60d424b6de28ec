# frozen_string_literal: true

require_relative "../rails/action_view/internals"
require_relative "../rails/action_view/renderer_hooks"
require_relative "../rails/action_view/template_runner"
require_relative "compiled_template"

module Props
  # Finds the partials of one document, each of them once, and renders them.
  # @api private
  class Partialer
    # A template, and all that its lookup depended on.
    Found = Struct.new(:local_names, :details, :prefixes, :lookup_state, :view_paths, :template) do
      def fits?(lookup, state, wanted_names, wanted_details)
        state.equal?(lookup_state) && local_names == wanted_names && details == wanted_details &&
          prefixes == lookup.prefixes && view_paths.equal?(lookup.view_paths)
      end
    end

    class << self
      # What the partials of props views are looked up with.
      attr_accessor :lookup_options
    end

    self.lookup_options = { handlers: [:props] }

    attr_reader :view

    def initialize(view, document)
      @view = view
      @document = document
      @found = {}
      @found_as_rails = {}
      @compiled = {}.compare_by_identity
      @observed = @stock_render = @hooked = @runs_directly = nil
    end

    # A props partial comes before one of another handler, and the view's own format before JSON. +details+ may hold
    # `locale` and `variants`.
    def find_template(name, local_names, details)
      remember(@found, name, local_names, details) do |lookup, prefixes|
        wanted = details.compact.transform_values { |value| Array(value) }
        wanted[:formats] = lookup.formats.first(1) | [:json]
        preferred = wanted.merge(Partialer.lookup_options.except(:formats))
        lookup.find_all(name, prefixes, true, local_names, preferred).first ||
          Internals.find_partial(lookup, name, prefixes, local_names, wanted)
      end
    end

    # What `render` would find for those details.
    def find_as_rails(name, local_names, details)
      remember(@found_as_rails, name, local_names, details) do |lookup, prefixes|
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
      @observed = Internals.listened_to?("render_partial.action_view") if @observed.nil?
      return compiled(template).render(locals) unless @observed

      payload = { identifier: template.identifier, layout: nil, locals: }
      ActiveSupport::Notifications.instrument("render_partial.action_view", payload) do
        compiled(template).render(locals)
        payload[:cache_hit] = nil # Only ERB's `cache` gives it a value.
      end
    end

    # Whether another gem has a part in Rails' partial renderers.
    def hooked?
      @hooked = RendererHooks.any? if @hooked.nil?
      @hooked
    end

    # Whether the view's `render` is Rails' own all the way, so that going round it changes nothing.
    def stock_render?
      @stock_render = @view.method(:render).owner.equal?(ActionView::Helpers::RenderingHelper) if @stock_render.nil?
      @stock_render && !hooked?
    end

    private

    def runs_directly?
      @runs_directly = TemplateRunner.usable? if @runs_directly.nil?
      @runs_directly
    end

    def remember(found, name, local_names, details)
      lookup = @view.lookup_context
      state = Internals.lookup_state(lookup)
      known = found[name] ||= []
      known.each { |it| return it.template if it.fits?(lookup, state, local_names, details) }
      template = yield lookup, name.include?("/") ? [] : lookup.prefixes
      known << Found.new(local_names, details, lookup.prefixes.dup, state, lookup.view_paths, template) if state
      template
    end
  end
end
