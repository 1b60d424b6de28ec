# frozen_string_literal: true

require_relative "../../bad_argument"
require_relative "../../document/partial_collection"
require_relative "../../rails/action_view/renderer_hooks"
require_relative "../option_check"
require_relative "lambda"

module Props
  # A node's `partial:` option. In a collection, one Partial renders every element.
  # @api private
  class Partial
    NONE = {}.freeze

    # Settings that may also stand beside `partial:`.
    LOOSE_SETTINGS = %i[locals as object].freeze

    def initialize(document, options, element: false)
      @document = document
      @partialer = document.partialer
      @name, settings = options[:partial]
      unless @name.is_a?(String)
        raise BadArgument, "The partial name must be a string, but received (#{@name.inspect})."
      end

      @settings = options.size == 1 ? settings.to_h : options.slice(*LOOSE_SETTINGS).merge!(settings.to_h)
      OptionCheck.partial(@settings)
      @locals = @settings[:locals].to_h
      @item_name = (item_name if element || @settings.key?(:object))
      @element = element
      @template = @collection = nil
    end

    def template
      return @collection.template if @collection

      @template ||= @partialer.find_template(@name, @item_name ? @locals.keys | [@item_name] : @locals.keys, details)
    end

    # Makes this the partial of a whole collection, and gives what renders that.
    def collection
      call = PartialCollection::Call.new(@name, details, @locals, @item_name)
      @collection = PartialCollection.new(@document, call) { |names| @partialer.find_template(@name, names, details) }
    end

    def fragment? = !@settings[:fragment].nil?

    def fragment_name(item)
      name = Lambda.resolve(@settings[:fragment], item)
      name.to_s if name.is_a?(String) || name.is_a?(Symbol)
    end

    def mark_fragment(item)
      name = @settings[:fragment] && fragment_name(item)
      @document.mark_fragment(name, @name) if name
    end

    # The locals are always a new Hash, because a template may change its `local_assigns`.
    def render(item = nil)
      return @collection.render(item) if @collection

      locals = @locals.merge
      locals[@item_name] = @element ? item : @settings[:object] if @item_name
      @partialer.hooked? ? render_hooked(locals) : @partialer.render(template, locals)
    end

    private

    def render_hooked(locals)
      options = { **@partialer.details_for_rails(template, details), locals: }
      RendererHooks.render_partial(@partialer.view, @name, options) do |template, given|
        @partialer.compiled(template).render(given)
      end
    end

    def details = @settings.key?(:locale) || @settings.key?(:variants) ? @settings.slice(:locale, :variants) : NONE

    def item_name
      name = @settings[:as] || File.basename(@name).delete_prefix("_")[/\A[^.]*/]
      return name.to_sym if name.match?(/\A[a-z_]\w*\z/)

      raise BadArgument, "The value (#{name}) of the option `as` is not a valid Ruby identifier; make sure it " \
                         "starts with lowercase letter, and is followed by any combination of letters, numbers " \
                         "and underscores."
    end
  end
end
