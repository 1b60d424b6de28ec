# frozen_string_literal: true

module Props
  # How often some view files use each word, outside their comments. With no request, that is the measure of a cost.
  # @api private
  class ViewWords
    WORD = /[a-z_]\w*!?/i

    def initialize(files)
      @counts = files.flat_map { |file| File.binread(file).lines.grep_v(/\A\s*#/).join.scan(WORD) }.tally
    end

    # +word+ is a String, or a Regexp for several words.
    def count(word) = word.is_a?(Regexp) ? @counts.slice(*@counts.keys.grep(word)).values.sum : @counts.fetch(word, 0)
  end
end
