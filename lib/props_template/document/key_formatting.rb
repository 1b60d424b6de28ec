# frozen_string_literal: true

require_relative "../errors"

module Props
  # The part of a Document that knows its key formats.
  #
  # Slot 0 has the format that the document starts with. `key_format!` takes the slot of its depth, so
  # nested blocks never share one. The native writer scopes the slot and remembers each key.
  # @api private
  module KeyFormatting
    MAX_DEPTH = 512

    # The format of the innermost node, or nil.
    def key_format = @key_formats[key_format_slot]

    # Applies +format+ to the rest of the innermost node.
    def use_key_format(format)
      fill_key_format_slot(depth + 1, format)
      use_key_format_slot(depth + 1)
    end

    # Words that differ between styles that write different bytes.
    def style_names
      [key_format&.fingerprint, ("deep" if formats_keys_deeply?), ("ignore_nil" if ignores_nil?)].compact
    end

    # The same as a number, beside the key format.
    def cache_style = (formats_keys_deeply? ? 1 : 0) | (ignores_nil? ? 2 : 0) | (deferments_disabled? ? 4 : 0)

    # Runs the block, and then undoes its changes to the innermost node's style.
    def keeping_style
      slot = key_format_slot
      format = key_format
      ignoring = ignores_nil?
      deeply = formats_keys_deeply?
      yield
    ensure
      fill_key_format_slot(slot, format)
      use_key_format_slot(slot)
      ignore_nil(ignoring)
      format_keys_deeply(deeply)
    end

    private

    def start_key_format(format) = fill_key_format_slot(0, format)

    def fill_key_format_slot(slot, format)
      return if @key_formats[slot].equal?(format)

      @key_formats[slot] = format
      reset_key_format_slot(slot, format.stable?)
    end

    def format_key(key) = key_format.call(key)

    # Other objects write their own keys.
    def format_deeply(value, room = MAX_DEPTH)
      if room.negative?
        raise NestingError,
              "the document is circular or nests over #{MAX_DEPTH} deep, at #{traveled_path}"
      end

      case value
      when Hash then {}.tap { |copy| value.each { |key, part| copy[key_name(key)] = format_deeply(part, room - 1) } }
      when Array then value.map { |part| format_deeply(part, room - 1) }
      else value
      end
    end
  end
end
