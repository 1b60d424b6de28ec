# frozen_string_literal: true

require_relative "../document/chosen_fields"
require_relative "../native"

module Props
  # Which blocks of a view one Inertia request has no use for. What it gets is for inertia-rails to decide, so running
  # a block too many costs only time.
  # @api private
  class InertiaVisit
    # inertia-rails sends this prop with every response.
    ERRORS = "errors"

    def initialize(headers, component)
      @is_partial = headers["X-Inertia-Partial-Component"] == component
      @only = @is_partial ? list(headers["X-Inertia-Partial-Data"]) : []
      # Whether any other name matches a key depends on the encoding that the server gave the header.
      @except = @is_partial ? list(headers["X-Inertia-Partial-Except"]).select(&:ascii_only?) : []
      @remembered = list(headers["X-Inertia-Except-Once-Props"]).select(&:ascii_only?)
    end

    # A reload is partial only for the component that it names. After a redirect, another page is wanted whole.
    def partial? = @is_partial

    # How many keys deep its paths reach, and at least 1.
    def depth = @depth ||= steps(@only + @except).map(&:size).max || 1

    # The ChosenFields for a view with these InertiaMarks. A special prop runs whole, or not at all.
    def fields(marks)
      special = marks.map(&:path)
      always = [ERRORS, *marks.select(&:always?).map(&:path)]
      only = steps(@only.map { |path| special.find { |outer| inside?(path, outer) } || path } | always) if @only.any?
      except = needless(special, always) | marks.select { |mark| withholds?(mark) }.map(&:path)
      ChosenFields.new(Native::Fields.skipping(only, steps(except), steps(special)))
    end

    private

    def list(header) = header.to_s.dup.force_encoding(Encoding::UTF_8).scrub.split(",").compact_blank

    def steps(paths) = paths.map { |path| path.split(".", -1) }

    def needless(special, always)
      @except.reject do |path|
        special.any? { |outer| inside?(path, outer) } || always.any? { |kept| related?(path, kept) }
      end
    end

    # Whether the prop is left out because of its kind.
    def withholds?(mark)
      return true if mark.lazy? && !partial?

      @remembered.include?(mark.once_key) && @only.none? { |path| related?(path, mark.path) }
    end

    def inside?(path, outer) = path.start_with?("#{outer}.")

    def related?(path, other) = path == other || inside?(path, other) || inside?(other, path)
  end
end
