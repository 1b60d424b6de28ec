# frozen_string_literal: true

require "tempfile"

module Props
  # A Rack body that is rendered at once into a temporary file, so that memory stays flat, and is read later.
  # @api private
  class SpooledBody
    CHUNK_SIZE = 32 * 1024

    # Rails 6.1 never closes a body. Rack closes the +temporary_files+ of a request, if it keeps such a list.
    def initialize(chunks, temporary_files = nil)
      @is_listed = temporary_files&.push(self)
      @file = Tempfile.new("props", binmode: true)
      @file.unlink
      chunks.each { |chunk| @file.write(chunk) }
    rescue Exception # rubocop:disable Lint/RescueException
      close
      raise
    end

    def each
      @file.rewind
      yield @file.read(CHUNK_SIZE) until @file.eof?
      self
    ensure
      close unless @is_listed
    end

    def body = @file.tap(&:rewind).read.force_encoding(Encoding::UTF_8)

    def close = @file&.close!
    alias close! close
  end
end
