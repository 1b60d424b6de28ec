# frozen_string_literal: true

require_relative "../analysis/view_kind"
require_relative "../caching/props_entries"
require_relative "../config"
require_relative "../document/base_document"
require_relative "call_check"
require_relative "deferred_nodes"
require_relative "digging/searcher"
require_relative "key_hooks"
require_relative "lending"
require_relative "nodes/deferment"
require_relative "options"
require_relative "partial_calls"
require_relative "props_arguments"

module Props
  # A document with the meaning of props_template.
  # @api private
  class Document < BaseDocument
    include DeferredNodes
    include PartialCalls
    include Lending
    include PropsArguments
    include PropsEntries

    # +sink+ is called with each chunk of a streamed document.
    def initialize(builder, view = nil, sink = nil)
      super(builder, view)
      @sink = sink
      @honours_options = builder&.__send__(:honours_options?)
      @searcher = @last_dig = @fields = nil
      start_key_format(builder && KeyHooks.format_for(builder))
      format_keys_deeply(true) if builder && Props.config.deep_format_keys
      start_streaming if sink
    end

    def streaming? = !@sink.nil?

    # Whether +template+ writes to this document by itself.
    def writes_in_place?(template) = ViewKind.props?(template)

    def finish
      @last_dig = nil
      super
    end

    # Applies +fields+ to what the block writes in the innermost node, at which their paths start.
    def choosing(fields)
      if @fields
        raise StateError,
              "only: and except: cannot choose from a props partial inside a view that has a choice"
      end

      begin
        (@fields = fields).learn(key_format)
        choose(fields.native)
        yield
      ensure
        @fields = nil
        choose_all
      end
    end

    def fragments
      Props.config.fragment_format == :superglue_v1 ? superglue_v1_fragments : superglue_v2_fragments
    end

    # The path to the last dig's node, from the nearest fragment on the way if there is one.
    def found_path
      found = last_found or return +""

      found.path.drop(found.fragment_path.to_a.size).join(".")
    end

    # The name of that fragment.
    def fragment_context = last_found&.fragment_name

    private

    def send_chunk(chunk) = @sink.call(chunk)

    def options?(value)
      CallCheck.check_keywords(value) if value.instance_of?(Hash)
      value.is_a?(Options)
    end

    def odd_method(name) = CallCheck.odd_method(name, (@builder.try(:builder) || @builder).class)

    def odd_attribute(array) = CallCheck.odd_attribute(array)

    def plain_deferment(options) = (Deferment.plain_type(options) if @view && @honours_options)

    def last_found
      forbid_captures
      @last_dig&.found
    end

    # A dig may start inside another's node. The outer one is the last to end, so it has the last word.
    def search(path)
      outer = @searcher
      @last_dig = @searcher = Searcher.new(self, path)
      yield @searcher
    ensure
      @last_dig = @searcher
      @searcher = outer
    end
  end
end
