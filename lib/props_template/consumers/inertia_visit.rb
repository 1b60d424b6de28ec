# frozen_string_literal: true

require_relative "../document/fields"
require_relative "../native"

module Props
  # What the headers of a request ask of one Inertia page. inertia-rails filters the props again by the same headers,
  # so choosing too much costs only time.
  # @api private
  class InertiaVisit
    # inertia-rails sends this prop with every response.
    ERRORS = "errors"

    FROM_AN_INDEX = /\.\d+(\..*)?\z/

    def initialize(headers, component)
      @is_partial = headers["X-Inertia-Partial-Component"] == component
      @only = @is_partial ? Fields.__send__(:paths, :only, headers["X-Inertia-Partial-Data"]).to_a : []
      @except = @is_partial ? Fields.__send__(:paths, :except, headers["X-Inertia-Partial-Except"]).to_a : []
      @remembered = headers["X-Inertia-Except-Once-Props"].to_s.split(",")
    end

    # A reload is partial only for the component that it names. After a redirect, another page is wanted whole.
    def partial? = @is_partial

    # The choice of fields for a view with these InertiaMarks.
    def fields(marks)
      always = [ERRORS, *marks.select(&:always?).map(&:path)]
      only = @only.map { |path| path.sub(FROM_AN_INDEX, "") } | always if @only.any?
      except = @except.reject { |path| always.any? { |kept| within?(path, kept) } }
      except |= marks.select { |mark| withholds?(mark) }.map(&:path)
      ChosenFields.new(Native::Fields.of(*[only, except].map { |paths| paths&.map { |path| path.split(".") } }))
    end

    # Whether the prop is left out because of its kind.
    def withholds?(mark)
      return true if mark.lazy? && !partial?

      @remembered.include?(mark.once_key) && @only.none? { |path| within?(path, mark.path) || within?(mark.path, path) }
    end

    private

    def within?(path, outer) = path == outer || path.start_with?("#{outer}.")
  end
end
