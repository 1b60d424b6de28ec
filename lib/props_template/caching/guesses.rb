# frozen_string_literal: true

require_relative "read_ahead"

module Props
  # Decides which keys one document reads ahead, so that wrong guesses and discarded batches cost a bounded amount.
  # @api private
  class Guesses
    # After its first batch, a document reads at most this many keys for each that its view asks for. A miss is also
    # looked for under its former key, which makes three.
    READS_PER_KEY = 1.5

    # A smaller allowance is left to grow.
    SMALLEST_BATCH = 8

    def initialize(shortcut)
      @shortcut = shortcut
      @allowance = ReadAhead::BATCH
      @unconfirmed = nil
    end

    def note_asked = @allowance += READS_PER_KEY

    def note_read(count) = @allowance -= count

    # Says that the guesses for +keys+ cannot be blamed: one was right, or they were discarded unused.
    def confirm(keys = @unconfirmed) = (@unconfirmed = nil if keys.equal?(@unconfirmed))

    # The store keys of the coming elements by key, if the first of them is that of +call+, or else nil.
    def for(call, store)
      blame(call.keys)
      limit = [@allowance.floor, ReadAhead::BATCH].min
      return if limit < [SMALLEST_BATCH, ReadAhead::BATCH].min

      guessed = @shortcut.guesses(call.keys, call.key, limit)
      return unless guessed && guessed.size > 1 && @shortcut.batches?(store)

      store_keys = store_keys(guessed, call.keys)
      return @shortcut.failed(call.keys) unless store_keys[guessed.first] == call.store_key

      @unconfirmed = call.keys
      store_keys
    end

    # The store key of each of +guessed+ that has one without running the application's code.
    def store_keys(guessed, keys) = @shortcut.safely { keys.guess(guessed) { |key| @shortcut.inert?(key) } } || {}

    private

    # Guesses have failed when the same template needs new ones without having used any.
    def blame(keys)
      @shortcut.failed(keys) if keys.equal?(@unconfirmed)
      @unconfirmed = nil
    end
  end
end
