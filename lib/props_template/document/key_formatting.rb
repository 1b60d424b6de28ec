# frozen_string_literal: true

require_relative "../errors"
require_relative "field_choice"

module Props
  # The part of a Document that knows its key formats.
  #
  # The formats are kept in a list, and the native writer knows each by its index there, which is called its slot.
  # The writer restores the outer slot when a block ends, and remembers the formatted keys of each slot.
  #
  # Slot 0 has the format that the document starts with. `key_format!` takes the slot of its depth, so nested blocks
  # never share one.
  # @api private
  module KeyFormatting
    MAX_DEPTH = 512

    # The bits of `cache_style`.
    DEEP = 1
    IGNORES_NIL = 2
    UNDEFERRED = 4

    # The format of the innermost node, or nil.
    def key_format = @key_formats[key_format_slot]

    # Applies +format+ to the rest of the innermost node.
    def use_key_format(format)
      fill_key_format_slot(depth + 1, format)
      use_key_format_slot(depth + 1)
    end

    # A style is the key format with `deep_format_keys!` and `ignore_nil!`. One block writes other bytes in another
    # style, so these names for the present one go into cache keys.
    def style_names
      [key_format&.fingerprint, ("deep" if formats_keys_deeply?), ("ignore_nil" if ignores_nil?)].compact
    end

    # A number that changes with each of the switches that a cache key depends on. Comparing it is a quick way to
    # tell that the keys that were worked out earlier still fit.
    def cache_style
      style = 0
      style |= DEEP if formats_keys_deeply?
      style |= IGNORES_NIL if ignores_nil?
      style |= UNDEFERRED if deferments_disabled?
      style
    end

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
      FieldChoice.of(@view)&.learn(format)
      reset_key_format_slot(slot, format.stable?)
    end

    def format_key(key) = key_format.call(key)

    # A copy of +value+ with the keys of its Hashes formatted. Any other object is left as it is, so the keys that
    # its `as_json` gives are not formatted. +room+ is how much deeper the value may nest.
    def format_deeply(value, room = MAX_DEPTH)
      refuse_nesting if room.negative?

      case value
      when Hash then format_hash(value, room - 1)
      when Array then value.map { |part| format_deeply(part, room - 1) }
      else value
      end
    end

    def format_hash(hash, room)
      copy = {}
      hash.each { |key, part| copy[key_name(key)] = format_deeply(part, room) }
      copy
    end

    def refuse_nesting
      raise NestingError, "the document is circular or nests over #{MAX_DEPTH} deep, at #{traveled_path}"
    end
  end
end
