# frozen_string_literal: true

require_relative "../builders/props_arguments"
require_relative "../builders/partial_calls"
require_relative "../keys/key_formatting"
require_relative "host"

module Props
  # One JSON document, shared by the builders that write to it.
  #
  # The superclass is the native writer. This half adds what needs Ruby or the view.
  class Document < Native::Document
    include PropsArguments
    include Host
    include KeyFormatting
    include PartialCalls

    # +sink+ is called with each chunk of a streamed document.
    def initialize(builder, view = nil, sink = nil)
      super()
      @builder = builder
      @view = view
      @sink = sink
      @honours_options = builder.is_a?(BaseWithExtensions)
      @partialer = @searcher = @last_dig = nil
      start_key_format(builder && KeyHooks.format_for(builder))
      format_keys_deeply(true) if builder && Props.config.deep_format_keys
      start_streaming if sink
    end

    def streaming? = !@sink.nil?

    # The view, for +feature+ to use.
    def view(feature)
      @view or raise MissingViewError, "#{feature} needs a Rails view, and this document is rendered without one"
    end

    def partialer = @partialer ||= Partialer.new(view("partial"), self)

    # Whether +template+ writes to this document by itself.
    def writes_in_place?(template) = Handler.handles?(template)

    # Renders any other template, and takes in its JSON.
    def render_foreign(template, locals) = embed_output(template.render(@view, locals), template.short_identifier)

    # What the store keys start with. Its last part is whatever else changes a node's bytes.
    def cache_namespace
      style = [Props.config.fragment_format, *style_names, *("undeferred" if deferments_disabled?)]
      "#{CacheKeys::NAMESPACE}/#{style.join("+")}"
    end

    def finish
      @last_dig = @records = nil
      super
    end

    # Reports the innermost node as deferred and writes its placeholder, unless +option+ asks for it in full.
    def defer(option, item, has_id) = Deferment.new(option).write(self, item, has_id)

    def deferred = super(@view&.controller.try(:request)&.fullpath || "/")

    def fragments
      Props.config.fragment_format == :superglue_v1 ? superglue_v1_fragments : superglue_v2_fragments
    end

    # The path to the last dig's node, from the nearest fragment on the way if there is one.
    def found_path
      _block, path, _options, fragment_path = last_found
      path.to_a.drop(fragment_path.to_a.size).join(".")
    end

    # The name of that fragment.
    def fragment_context = last_found[4]

    def inspect = "#<#{self.class}>"

    private

    def last_found
      forbid_captures
      @last_dig ? @last_dig.found! : []
    end

    # A dig may start inside another's node. The outer one is the last to end, so it has the last word.
    def search(path)
      outer = @searcher
      yield @last_dig = @searcher = Searcher.new(self, path)
    ensure
      @last_dig = @searcher
      @searcher = outer
    end
  end
end
