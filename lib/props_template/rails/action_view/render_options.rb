# frozen_string_literal: true

require_relative "../../dependencies"
require_relative "internals"

module Props
  # What the options of `render partial:` mean to Rails, for one view.
  # @api private
  class RenderOptions
    LOCAL_NAME = /\A[a-z_]\w*\z/
    BASE_NAME = %r{(?:\A|/)_?(\w*)(?:\.\w+)*\z}
    MAX_CONTEXTS = 16

    # What a lookup context finds depends on these.
    Snapshot = Struct.new(:memory, :view_paths, :prefixes) do
      def self.of(lookup) = new(Internals.lookup_memory(lookup), lookup.view_paths, lookup.prefixes)

      def of?(lookup)
        memory.equal?(Internals.lookup_memory(lookup)) && view_paths.equal?(lookup.view_paths) &&
          prefixes.equal?(lookup.prefixes)
      end
    end

    # The lookup context and the renderer that Rails makes for `formats:`, and the lookup context that they came from.
    Context = Struct.new(:formats, :outer, :outer_snapshot, :lookup, :snapshot, :renderer) do
      def fits?(wanted, present)
        outer.equal?(present) && formats == wanted && outer_snapshot.of?(outer) && snapshot.of?(lookup)
      end
    end

    def initialize(view)
      @view = view
      @contexts = []
    end

    # Whether +options+ ask for the one partial +name+, and no more than the methods below can do. Rails reads
    # `formats: :js` in a way of its own.
    def single?(name, options)
      return false if options.key?(:collection) || options[:layout] || Array(options[:formats]).include?(:js)

      !options.key?(:object) || object_name(name, options).match?(LOCAL_NAME)
    end

    # What chooses among the files of one name: `formats`, `handlers`, `locale`, `variants` and what a gem has added.
    def details(options)
      details = {}
      ActionView::LookupContext.registered_details.each do |name|
        details[name] = Array(options[name]) if options[name]
      end
      details
    end

    # The local that holds `object:`.
    def object_name(name, options) = (options[:as] || name[BASE_NAME, 1]).to_s.to_sym

    # Runs the block with +formats+ as the view's, so that they also hold for the partials inside a partial.
    def with_formats(formats, &)
      outer = @view.lookup_context
      return yield if formats.nil? || outer.html_fallback_for_js

      context = @contexts.find { |known| known.fits?(formats, outer) } || add_context(formats, outer)
      within(context, &)
    end

    private

    def add_context(formats, outer)
      @contexts.shift if @contexts.size >= MAX_CONTEXTS
      @view.in_rendering_context(formats:) do |renderer|
        lookup = @view.lookup_context
        @contexts << Context.new(formats.dup, outer, Snapshot.of(outer), lookup, Snapshot.of(lookup), renderer)
      end
      @contexts.last
    end

    def within(context)
      renderer = @view.view_renderer
      use(context.lookup, context.renderer)
      yield
    ensure
      use(context.outer, renderer)
    end

    def use(lookup, renderer)
      @view.instance_variable_set(:@lookup_context, lookup)
      @view.instance_variable_set(:@view_renderer, renderer)
    end
  end
end
