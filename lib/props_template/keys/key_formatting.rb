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

    # Runs the block, and then undoes its changes to the innermost node's style.
    def keeping_style
      slot = key_format_slot
      format = key_format
      ignoring = ignores_nil?
      yield
    ensure
      fill_key_format_slot(slot, format)
      use_key_format_slot(slot)
      ignore_nil(ignoring)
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
