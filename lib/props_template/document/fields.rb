# frozen_string_literal: true

require_relative "../errors"
require_relative "../native"
require_relative "values"

module Props
  # Reads `only:` and `except:`. They may come straight from a request, so nothing about them is trusted.
  # @api private
  module Fields
    MAX_PATHS = 1000
    MAX_BYTES = 16 * 1024

    # The option that carries a choice to Action View's renderers.
    OPTION = :props_fields

    # Rails' renderers are patched by this load hook, when a render first chooses fields.
    FIRST_USE = :props_template_fields

    class << self
      # The options of `render` that apply +fields+, which may be nil.
      def render_options(fields)
        return {} unless fields

        ActiveSupport.run_load_hooks(FIRST_USE, self) unless @is_in_use
        @is_in_use = true
        { OPTION => fields }
      end

      # The choice as a Native::Fields, or nil if it is everything.
      def for(only: nil, except: nil)
        kept = paths(:only, only)
        left_out = paths(:except, except).to_a
        Native::Fields.of(kept, left_out) if kept || left_out.any?
      end

      # The dotted paths in the +value+ of +option+, or nil for nil.
      def paths(option, value)
        case value
        when nil then nil
        when String, Symbol then limited(option, texts(option, [value]).first.split(",").map(&:strip).reject(&:empty?))
        when Array then texts(option, limited(option, value))
        else refuse_shape(option, value.class)
        end
      end

      private

      def limited(option, paths)
        paths.size <= MAX_PATHS ? paths : refuse(option, "has more than the limit of 1,000 paths")
      end

      def texts(option, values)
        values.each { |value| refuse_shape(option, "an Array with #{value.class}") unless value in String | Symbol }
        refuse(option, "is longer than the limit of 16 KB") if values.sum { |value| value.to_s.bytesize } > MAX_BYTES

        values.map { |value| Values.text(value) }
      rescue EncodingError
        refuse(option, "is not valid UTF-8")
      end

      def refuse_shape(option, shape) = refuse(option, "takes a String with commas or an Array of paths, not #{shape}")

      def refuse(option, problem) = raise(InvalidFieldsError, "#{option}: #{problem}")
    end
  end
end
