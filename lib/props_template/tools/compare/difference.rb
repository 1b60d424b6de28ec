# frozen_string_literal: true

require_relative "../../json_text"

module Props
  # The places where our JSON differs from the reference's, leaving out those where the reference differs from itself.
  # @api private
  class Difference
    # A path is an Array of keys and indexes. This stands in its place for what parsing hides, such as another escape.
    BYTES = :bytes

    # Stands in a path for a key that may have come from data.
    HIDDEN_KEY = "*"

    SHOWN_CHARACTERS = 120
    NOTHING = "nothing"

    # Our render gave an error in place of JSON.
    Raised = Struct.new(:error) do
      def any? = true

      def path = error.class.name

      def describe(reference)
        "raised #{error.class} (#{error.message.truncate(SHOWN_CHARACTERS)}), but not on #{reference}."
      end

      def describe_without_data(reference, _safe_keys) = "raised #{error.class}, but not on #{reference}."
    end

    def self.raised(error) = Raised.new(error)

    # +references+ are the renders just before and after +ours+, so that a clock has passed through the same values.
    def initialize(references, ours)
      @theirs, again = references.map { |json| places(json) }
      @ours = places(ours)
      steady = (@theirs.keys | @ours.keys).select { |path| @theirs[path] == again[path] }
      @paths = steady.reject { |path| @theirs[path] == @ours[path] }
    end

    def any? = @paths.any?

    # Keeps only the places that another pair of renders shows in the same way.
    def narrow(reference, ours)
      return unless ours.is_a?(String)

      theirs = places(reference)
      own = places(ours)
      @paths.select! { |path| theirs[path] == @theirs[path] && own[path] != theirs[path] }
    end

    # The first value that differs. An object or an array comes after its parts.
    def path = @paths.find { |it| it != BYTES } || BYTES

    def describe(reference)
      values = path == BYTES ? excerpts : [@theirs, @ours].map { |side| side.fetch(path, NOTHING) }
      theirs, ours = values.map { |text| text.truncate(SHOWN_CHARACTERS) }
      "differs from #{reference} at #{spell_path(&:itself)}: #{reference} wrote #{theirs}, and we wrote #{ours}."
    end

    # Leaves out the values, and each key that +safe_keys+ does not include.
    def describe_without_data(reference, safe_keys)
      "differs from #{reference} at #{spell_path { |key| safe_keys.include?(key) ? key : HIDDEN_KEY }}."
    end

    private

    # The block gives the text for a key.
    def spell_path
      return "the bytes" if path == BYTES

      "$#{path.map { |step| step.is_a?(Integer) ? "[#{step}]" : ".#{yield step}" }.join}"
    end

    # What stands at each path, as text.
    def places(json)
      found = {}
      add(found, [], JsonText.parse(json))
      found.merge!(BYTES => json)
    rescue ::JSON::ParserError
      { BYTES => json }
    end

    def add(found, path, value)
      case value
      when Hash then value.each { |key, part| add(found, [*path, key], part) }
      when Array then value.each_with_index { |part, index| add(found, [*path, index], part) }
      end
      found[path] = outline(value)
    end

    def outline(value)
      case value
      when Hash then "the keys #{value.keys}"
      when Array then "#{value.size} elements"
      else ::JSON.generate([value], allow_nan: true)[1...-1]
      end
    end

    def excerpts
      sides = [@theirs[BYTES], @ours[BYTES]]
      first = sides[0].each_char.zip(sides[1].each_char).index { |theirs, ours| theirs != ours } || sides[0].size
      sides.map { |json| json[[first - 20, 0].max, 60].to_s.chomp }
    end
  end
end
