# frozen_string_literal: true

require_relative "../bad_argument"
require_relative "../errors"
require_relative "../native"
require_relative "chosen_fields"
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

    WILDCARDS = { "*" => :*, "**" => :** }.freeze
    ESCAPE = /\A\\(?=\\*\*\*?\z)/

    class << self
      def patch_renderers
        ActiveSupport.run_load_hooks(FIRST_USE, self) unless @is_in_use
        @is_in_use = true
      end

      # The options of `render` that apply +fields+, which may be nil.
      def render_options(fields)
        return {} unless fields

        patch_renderers
        { OPTION => fields }
      end

      # The ChosenFields that the +options+ of a render ask for, or nil.
      def in(options)
        return options[OPTION] if options.key?(OPTION)
        return refuse_in_place(options, options[:locals]) if options[:locals].try(:key?, :json)

        self.for(**options.slice(:only, :except))
      end

      # For a partial that is given its caller's builder. Jbuilder's `partial!` passes its locals as options too, and
      # those are no choice.
      def refuse_in_place(options, locals)
        name = %i[only except].find { |option| options[option] && !locals.key?(option) } or return
        raise BadArgument, "#{name}: cannot choose from a partial that writes to its caller's builder. " \
                           "Give it to the render of the whole view."
      end

      # The ChosenFields, or nil if everything is chosen.
      def for(only: nil, except: nil)
        kept = paths(:only, only)&.map { |path| steps(path) }
        given = paths(:except, except).to_a
        hidden = split(:except, given).index_with { |path| steps(path) }
        return unless kept || given.any?

        # An Array's element may also name a key that has a comma. In `only:`, that is all that it names.
        ChosenFields.new(Native::Fields.of(kept, hidden.values | given.map { |path| steps(path) }), hidden)
      end

      private

      # The dotted paths in the +value+ of +option+, or nil for nil.
      def paths(option, value)
        case value
        when nil then nil
        when String, Symbol then split(option, texts(option, [value]))
        when Array then texts(option, limited(option, value))
        else refuse_shape(option, value.class)
        end
      end

      def split(option, texts)
        parts = texts.flat_map { |text| text.split(",") }
        limited(option, parts.map(&:strip).reject(&:empty?))
      end

      def steps(path) = (path.split(".", -1).presence || [""]).map { |step| WILDCARDS[step] || step.sub(ESCAPE, "") }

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
