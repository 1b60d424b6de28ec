# frozen_string_literal: true

require_relative "../rails/compiled_template"

module Props
  # Finds the partials of one document, each of them once, and renders them.
  class Partialer
    # A template, and all that its lookup depended on.
    Found = Struct.new(:local_names, :details, :prefixes, :lookup_state, :view_paths, :template)

    attr_reader :view

    def initialize(view, document)
      @view = view
      @document = document
      @found = {}
      @found_exactly = {}
      @compiled = {}.compare_by_identity
      @observed = @stock_render = nil
    end

    # +details+ may hold `locale` and `variants`. With +exactly+, it finds what `render` would for those details.
    def find_template(name, local_names, details, exactly: false)
      lookup = @view.lookup_context
      state = Internals.lookup_state(lookup)
      known = ((exactly ? @found_exactly : @found)[name] ||= [])
      known.each do |it|
        return it.template if state.equal?(it.lookup_state) && it.local_names == local_names && it.details == details &&
                              it.prefixes == lookup.prefixes && it.view_paths.equal?(lookup.view_paths)
      end
      template = look_up(lookup, name, local_names, details, exactly)
      known << Found.new(local_names, details, lookup.prefixes.dup, state, lookup.view_paths, template) if state
      template
    end

    def compiled(template) = @compiled[template] ||= CompiledTemplate.new(template, @view, @document)

    # Renders one partial by itself, with Rails' event for that.
    def render(template, locals)
      @observed = Internals.listened_to?("render_partial.action_view") if @observed.nil?
      return compiled(template).render(locals) unless @observed

      payload = { identifier: template.identifier, layout: nil, locals: }
      ActiveSupport::Notifications.instrument("render_partial.action_view", payload) do
        compiled(template).render(locals)
      end
    end

    # Whether the view's `render` is Rails' own, so that going round it changes nothing.
    def stock_render?
      @stock_render = @view.method(:render).owner.equal?(ActionView::Helpers::RenderingHelper) if @stock_render.nil?
      @stock_render
    end

    private

    # A props partial comes before one of another handler, and the view's own format before JSON.
    def look_up(lookup, name, local_names, details, exactly)
      prefixes = name.include?("/") ? [] : lookup.prefixes
      return Internals.find_partial(lookup, name, prefixes, local_names, details) if exactly

      wanted = details.compact.transform_values { |value| Array(value) }
      wanted[:formats] = lookup.formats.first(1) | [:json]
      preferred = wanted.merge(Template.template_lookup_options.except(:formats))
      lookup.find_all(name, prefixes, true, local_names, preferred).first ||
        Internals.find_partial(lookup, name, prefixes, local_names, wanted)
    end
  end
end
