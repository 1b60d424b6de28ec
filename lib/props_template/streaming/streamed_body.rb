# frozen_string_literal: true

require_relative "../props/view_document"

module Props
  # A Rack body that renders as it is read. Unlike Rails' own it lets an error through, so the server
  # drops the connection and the client cannot take the part for the whole.
  # @api private
  class StreamedBody
    # A body that is read after its action needs that action's RequestState, and a ConnectionState that still holds.
    def initialize(view, state = nil, connections = nil, &render)
      @view = view
      @state = state
      @connections = connections
      @render = render
      @reader_error = nil
    end

    # The server knows its own error for a disconnect, but not once Rails has wrapped it.
    def each(&reader)
      yield(@state ? render_late(reader) : render_to(reader))
      self
    rescue ActionView::Template::Error => e
      raise @reader_error || e
    end

    def body = String.new(encoding: Encoding::UTF_8).tap { |whole| each { |chunk| whole << chunk } }

    private

    def render_late(reader)
      @state.restored do
        @connections.expect_unchanged
        render_to(->(chunk) { @state.swapped { reader.call(chunk) } })
      rescue StandardError => e
        report(e) unless @reader_error
        raise
      end
    end

    def render_to(reader)
      sink = lambda do |chunk|
        reader.call(chunk)
      rescue StandardError => e
        raise @reader_error = e
      end
      ViewDocument.start(@view, sink:, &@render)
    end

    # The middleware that reports a request's error has returned by now.
    def report(error)
      return unless ::Rails.respond_to?(:error)

      source = ::Rails.gem_version >= Gem::Version.new("7.1") ? { source: "application.action_dispatch" } : {}
      ::Rails.error.report(error, handled: false, **source)
    end
  end
end
