# frozen_string_literal: true

module Props
  # The URL that a route helper gives for markers in place of its parameters. A row's URL is that text, with the
  # row's parameters where the markers stood. Only a parameter that no part of a URL escapes is filled in.
  class Stencil
    # These options are not copied into the URL as they are, so a stencil is cut for their values.
    FIXED_OPTIONS = %i[
      _recall action controller domain format host only_path original_script_name params password path path_params
      port protocol relative_url_root script_name subdomain tld_length trailing_slash use_route user
    ].freeze

    PLAIN_PARAMETER = /\A[A-Za-z0-9_-]+\z/

    # Digits pass the usual constraints.
    MARKER = "730591846"
    MARKERS = /#{MARKER}(\d\d)/
    MAX_SLOTS = 100

    CHANGING = ["its options or url_options change from row to row", "Keep host, format and the like constant."].freeze
    UNCUT = ["the route does not take its parameters as they are", "Loosen its constraints, or pass plain ids."].freeze

    def initialize(view, name, route, context)
      @view = view
      @name = name
      @route = route
      @context = context.deep_dup
      @defaults = Routing.default_options(view).deep_dup
      @pieces = @proven = nil
    end

    # Yields a cause and a remedy whenever the stencil turns out to be of no use.
    def cut(count, options, &failed)
      @count = count
      @failed = failed
      @keys = options.keys
      @fixed = options.select { |key, value| fixed?(key, value) }.transform_values { |value| snapshot(value) }
      @open_keys = @keys - @fixed.keys
      @pieces = pieces(options) or failed.call(*UNCUT)
    end

    def fits?(values, options, context)
      values.size == @count && options.size == @keys.size && (@keys.empty? || same_options?(options)) &&
        @context == context && @defaults == Routing.default_options(@view)
    end

    def url(values, options)
      return real_url(values, options) unless @pieces

      given = @open_keys.empty? ? values : values + options.values_at(*@open_keys)
      parameters = given.map { |value| parameter(value) }
      return fill(parameters) if @proven && parameters.all? { |parameter| plain?(parameter) }

      checked_url(parameters, given, options)
    end

    private

    def fixed?(key, value) = FIXED_OPTIONS.include?(key) || !(Symbol === key) || (value in nil | true | false)

    # A value that could change in place is equal to no later one.
    def snapshot(value) = (value in String | Symbol | Integer | nil | true | false) ? value.dup : Object.new

    def same_options?(options)
      @fixed.each { |key, value| return false unless value.eql?(options[key]) }
      options.keys == @keys
    end

    # The text between the markers, and in their places the index of each parameter.
    def pieces(options)
      slots = @count + @open_keys.size
      return if slots > MAX_SLOTS || @route.parts.intersect?(%i[controller action]) || !constant_defaults?

      @patterns = Routing.requirements(@route).map { |pattern| /\A#{pattern}\z/ }.select { _1.match?("#{MARKER}00") }
      @defaulted = @route.defaults.slice(*@route.parts).values.map(&:to_s)
      split(call_with(Array.new(slots) { |slot| format("%s%02d", MARKER, slot) }, options), slots)
    rescue StandardError
      nil # The real call raises it again, unless the markers were the cause.
    end

    # The router calls `to_param` on a default each time, and a record or a lambda may answer differently.
    def constant_defaults?
      [*@context.except(:_recall).values, *@defaults.values].all? do |value|
        value in String | Symbol | Integer | nil | true | false
      end
    end

    def split(url, slots)
      pieces = url.split(MARKERS, -1).each_with_index.map { |piece, index| index.odd? ? piece.to_i : piece }
      pieces if url.instance_of?(String) && pieces.grep(Integer).sort == (0...slots).to_a
    end

    # Any other value may be several parameters, or spell itself in a query, so it is left as it is.
    def parameter(value)
      case value
      when Integer, String, Symbol then value.to_param
      else value.respond_to?(:to_model) && !value.respond_to?(:each) ? value.to_param || value : value
      end
    end

    def plain?(parameter)
      String === parameter && parameter.ascii_only? && PLAIN_PARAMETER.match?(parameter) &&
        (@patterns.empty? || @patterns.all? { |pattern| pattern.match?(parameter) }) && !@defaulted.include?(parameter)
    end

    def fill(parameters)
      return "#{@pieces[0]}#{parameters[0]}#{@pieces[2]}" if parameters.size == 1

      @pieces.map { |piece| Integer === piece ? parameters[piece] : piece }.join
    end

    # The real helper's URL, which also proves the stencil. An error should name the view's own arguments.
    def checked_url(parameters, given, options)
      url = call_with(parameters, options)
      prove(url == fill(parameters)) if !@proven && parameters.all? { |parameter| plain?(parameter) }
      url
    rescue ActionController::UrlGenerationError
      call_with(given, options)
    end

    def prove(is_right)
      @proven = is_right
      return if is_right

      @pieces = nil
      @failed.call(*UNCUT)
    end

    def call_with(parameters, options)
      opened = @open_keys.zip(parameters.drop(@count)).to_h
      real_url(parameters.first(@count), opened.empty? ? options : options.merge(opened))
    end

    def real_url(values, options)
      options.equal?(NamedRoute::NO_OPTIONS) ? @view.__send__(@name, *values) : @view.__send__(@name, *values, options)
    end
  end
end
