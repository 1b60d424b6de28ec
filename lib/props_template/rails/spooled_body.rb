# frozen_string_literal: true

require "tempfile"

module Props
  # A Rack body that is rendered at once into a temporary file, so that memory stays flat, and is read later.
  class SpooledBody
    CHUNK_SIZE = 32 * 1024

    def initialize(chunks)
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
    end

    def body = @file.tap(&:rewind).read.force_encoding(Encoding::UTF_8)

    def close = @file&.close!
  end
end
