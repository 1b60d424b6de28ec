# frozen_string_literal: true

require_relative "stencil"

module Props
  # One shape of call of a named route's helper, in one document, with its Stencil.
  #
  # The first call with each kind of argument is the view's own, and its URL must be the one that the stencil gives.
  # That proof is remembered. The stencil is not, because it holds the request's host and options.
  # @api private
  class RouteCall
    UNCUT = ["the route does not take its parameters as they are", "Loosen its constraints, or pass plain ids."].freeze
    CHANGING_DEFAULT = ["a default of its URLs is an object that could change", "Give a String or a number."].freeze
    ODD_PARAMETER = ["some parameters in its path have characters other than letters, digits, _ and -", nil].freeze

    SAMPLE_WORD = "a-Z_9"

    attr_reader :shape

    def initialize(route, shape, options)
      @route = route
      @parameters = route.parameters
      @shape = shape
      @stencil = cut(options)
      @proved_kinds = @has_odd_parameter = nil
    end

    # The block makes the view's own call.
    def url(values, options, &)
      return yield unless @stencil

      given = @shape.slot_values(values, options)
      return url_of_new_kinds(given, options, &) unless proved_kinds?(given)
      return url_of_one(given, options) if given.size == 1

      slot = -1
      parameters = given.map { |value| @parameters.of(value, @proved_kinds[slot += 1]) }
      @stencil.fill(parameters) || real_url(parameters, given, options)
    end

    private

    def cut(options)
      return @route.note(*CHANGING_DEFAULT) unless @shape.constant_defaults?

      Stencil.cut(@shape.slots, @route.limits) { |markers| try_call(markers, options) } || @route.note(*UNCUT)
    end

    # The helper runs the application's code, so a time limit must not be held back, nor taken for one of these errors.
    def try_call(parameters, options)
      call(parameters, options)
    rescue ActionController::UrlGenerationError, ArgumentError, EncodingError, NameError, TypeError
      nil
    end

    def note_odd_parameter
      @route.note(*ODD_PARAMETER) unless @has_odd_parameter
      @has_odd_parameter = true
    end

    def url_of_one(given, options)
      parameter = @parameters.of(given[0], @proved_kinds[0])
      @stencil.fill_one(parameter) || real_url([parameter], given, options)
    end

    def proved_kinds?(given)
      return false unless @proved_kinds

      slot = 0
      slot += 1 while slot < given.size && @proved_kinds[slot].equal?(@parameters.kind(given[slot]))
      slot == given.size
    end

    def url_of_new_kinds(given, options, &)
      kinds = given.map { |value| @parameters.kind(value) }
      return yield unless kinds.all?(&:spelling)
      return prove(given, kinds, options, &) unless @route.proved?(@shape.outline + kinds)

      @proved_kinds = kinds
      parameters = given.zip(kinds).map { |value, kind| @parameters.of(value, kind) }
      @stencil.fill(parameters) || real_url(parameters, given, options)
    end

    # A `to_param` of the application's runs only in the view's call. It may give nil or odd text, which proves nothing.
    def prove(given, kinds, options)
      known = given.zip(kinds).map { |value, kind| @parameters.known(value, kind) }
      pattern = @stencil.pattern(known)
      url = yield
      is_match = pattern && String === url && pattern.match?(url)
      if is_match && keeps_words?(known, options) then @route.note_proof(@shape.outline + kinds)
      elsif is_match || (pattern && known.all?) then @route.disprove
      else
        note_odd_parameter
      end
      url
    end

    # Where the parameter was not known, the view's call cannot show whether the router changed it.
    def keeps_words?(known, options)
      parameters = known.map { |parameter| parameter || SAMPLE_WORD }
      expected = @stencil.fill(parameters) unless known.all?
      expected.nil? || try_call(parameters, options) == expected
    end

    # Each `to_param` has run, and is not run again. An error should name the view's own arguments.
    def real_url(parameters, given, options)
      note_odd_parameter
      call(parameters, options)
    rescue ActionController::UrlGenerationError
      call(given, options)
    end

    def call(parameters, options) = @route.call_helper(@shape.arguments(parameters, options))
  end
end
