# frozen_string_literal: true

require "set"

module Props
  # The keys that some templates spell out, in any key format. Any other key of their JSON may have come from data.
  # @api private
  class SourceKeys
    WORD = /[A-Za-z_][\w-]*/
    KEY = /\A#{WORD}[?!]?\z/

    def initialize(templates)
      @words = templates.flat_map { |template| template.source.b.scan(WORD) }.to_set { |word| bare(word) }
    end

    def include?(key) = key.b.match?(KEY) && @words.include?(bare(key))

    private

    def bare(word) = word.delete("_?!-").downcase
  end
end
