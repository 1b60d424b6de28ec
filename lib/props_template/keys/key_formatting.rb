# frozen_string_literal: true

module Props
  # The part of a Document that knows its key formats.
  #
  # Slot 0 has the format that the document starts with. `key_format!` takes the slot of its depth, so
  # nested blocks never share one. The native writer scopes the slot and remembers each key.
  module KeyFormatting
    # The format of the innermost node, or nil.
    def key_format = @key_formats[key_format_slot]

    # Applies +format+ to the rest of the innermost node.
    def use_key_format(format)
      fill_key_format_slot(depth + 1, format)
      use_key_format_slot(depth + 1)
    end

    private

    def start_key_format(format)
      @key_formats = []
      fill_key_format_slot(0, format)
    end

    def fill_key_format_slot(slot, format)
      return if @key_formats[slot].equal?(format)

      @key_formats[slot] = format
      reset_key_format_slot(slot, format.stable?)
    end

    def format_key(key) = key_format.call(key)
  end
end
