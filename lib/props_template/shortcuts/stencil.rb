# frozen_string_literal: true

require_relative "../rails/action_dispatch/routing"

module Props
  # The URL that a route helper gives for markers in place of its parameters. A row's URL is that text, with the
  # row's parameters where the markers stood. Only a parameter that no part of a URL escapes is filled in.
  # @api private
  class Stencil
    PLAIN_PARAMETER = /\A[A-Za-z0-9_-]+\z/

    # Digits pass the usual constraints.
    MARKER = "730591846"
    MARKERS = /#{MARKER}(\d\d)/

    UNCUT = ["the route does not take its parameters as they are", "Loosen its constraints, or pass plain ids."].freeze

    attr_reader :shape

    def initialize(routes, name, route, shape)
      @routes = routes
      @name = name
      @shape = shape
      @patterns = Routing.requirements(route).map { |it| /\A#{it}\z/ }.select { |it| it.match?("#{MARKER}00") }
      @defaulted = Routing.defaults(route)
      @takes_any = @patterns.empty? && @defaulted.empty?
      @state = Routing.dispatches?(route) ? give_up : :uncut
    end

    def url(values, options)
      given = @shape.slot_values(values, options)
      @state = cut(options) if @state == :uncut
      return real_url(given, options) if @state == :useless
      return url_of_one(given, options) if @state == :proven && given.size == 1

      parameters = given.map { |value| @routes.parameter(value) }
      is_plain = parameters.all? { |parameter| plain?(parameter) }
      is_plain && @state == :proven ? fill(parameters) : checked_url(parameters, given, options, is_plain)
    end

    private

    # The commonest case needs no Array.
    def url_of_one(given, options)
      parameter = @routes.parameter(given[0])
      plain?(parameter) ? "#{@pieces[0]}#{parameter}#{@pieces[2]}" : checked_url([parameter], given, options, false)
    end

    # Keeps the text between the markers, and in their places the index of each parameter.
    def cut(options)
      return give_up unless @shape.constant_defaults?

      url = real_url(Array.new(@shape.slots) { |slot| MARKER + format("%02d", slot) }, options)
      @pieces = url.split(MARKERS, -1).each_with_index.map { |piece, index| index.odd? ? piece.to_i : piece }
      url.instance_of?(String) && @pieces.grep(Integer).sort == (0...@shape.slots).to_a ? :cut : give_up
    rescue StandardError
      give_up # The real call raises it again, unless the markers were the cause.
    end

    def give_up
      @routes.note(@name, *UNCUT)
      :useless
    end

    def plain?(parameter)
      (Integer === parameter || unescaped?(parameter)) && (@takes_any || accepted?(parameter.to_s))
    end

    def unescaped?(text) = String === text && text.ascii_only? && PLAIN_PARAMETER.match?(text)

    # The router leaves out a last segment that has its default value.
    def accepted?(text) = @patterns.all? { |pattern| pattern.match?(text) } && !@defaulted.include?(text)

    def fill(parameters)
      @pieces.each_with_object(+"") { |piece, url| url << (Integer === piece ? parameters[piece].to_s : piece) }
    end

    # The real helper's URL, which also proves the stencil. An error should name the view's own arguments.
    def checked_url(parameters, given, options, is_plain)
      url = real_url(parameters, options)
      @state = url == fill(parameters) ? :proven : give_up if is_plain
      url
    rescue ActionController::UrlGenerationError
      real_url(given, options)
    end

    def real_url(parameters, options) = @routes.view.__send__(@name, *@shape.arguments(parameters, options))
  end
end
