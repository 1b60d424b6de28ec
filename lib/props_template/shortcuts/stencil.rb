# frozen_string_literal: true

require "cgi/escape"
require_relative "../rails/action_dispatch/routing"
require_relative "parameters"

module Props
  # The URL that a route helper gives for markers in place of its parameters. A row's URL is that text, with the row's
  # parameters where the markers stood. A value in the query is escaped as the router does it. Anywhere else, only a
  # parameter that needs no escaping is filled in.
  # @api private
  class Stencil
    # Digits pass the usual constraints.
    MARKER = "730591846"
    SLOT_NAMES = Array.new(100) { |slot| slot.to_s.rjust(2, "0").freeze }.freeze
    MARKED = SLOT_NAMES.map { |name| "#{MARKER}#{name}".freeze }.freeze

    # What a URL has just before a value of its query.
    BEFORE_QUERY_VALUE = /\A[^?#]*\?[^#]*=\z/

    ANY_WORD = "[A-Za-z0-9_-]+"

    # What a parameter in the path must be like: the route's patterns, and the default values that it leaves out.
    Limits = Struct.new(:patterns, :defaults) do
      def self.of(route)
        patterns = Routing.requirements(route).map { |it| /\A#{it}\z/ }.select { |it| it.match?("#{MARKER}00") }
        defaults = Routing.defaults(route)
        new(patterns, defaults) if patterns.any? || defaults.any?
      end

      def allow?(text) = patterns.all? { |pattern| pattern.match?(text) } && !defaults.include?(text)
    end

    # Gives nil unless the block, given a marker for each of the +slots+, gives a URL that has each of them once.
    def self.cut(slots, limits)
      url = (yield MARKED.first(slots) if slots <= MARKED.size)
      return unless url.instance_of?(String) && !url.empty?

      texts = url.split(MARKER, -1)
      order = texts.drop(1).map { |text| text.slice!(0, 2) }
      new(texts, order.map(&:to_i), limits) if order.sort == SLOT_NAMES.first(slots)
    end

    # +texts+ stand around the markers, and +order+ has the slot of each marker.
    def initialize(texts, order, limits)
      @pieces = [texts[0]] # Each text, and between them the slots.
      @limits = limits
      @in_query = []
      before = texts[0]
      order.each_with_index do |slot, place|
        @in_query[slot] = before.end_with?("=") && BEFORE_QUERY_VALUE.match?(before)
        @pieces.push(slot, texts[place + 1])
        before = "#{before}#{MARKED[slot]}#{texts[place + 1]}"
      end
    end

    # The URL with these parameters, or nil if the router might spell one of them otherwise.
    def fill(parameters)
      url = @pieces[0].dup
      index = 1
      while index < @pieces.size # This runs for each row.
        slot = @pieces[index]
        text = spelled(parameters[slot], slot)
        return unless text

        url << text.to_s << @pieces[index + 1]
        index += 2
      end
      url
    end

    # The same for a stencil with one slot. This is the commonest case, and needs no loop.
    def fill_one(parameter)
      text = spelled(parameter, 0)
      "#{@pieces[0]}#{text}#{@pieces[2]}" if text
    end

    # What a URL with these parameters would match, where nil stands for any word. nil if it cannot be filled.
    def pattern(parameters)
      parts = @pieces.map do |piece|
        next Regexp.escape(piece) if String === piece
        next ANY_WORD if parameters[piece].nil?

        spelled(parameters[piece], piece)&.then { |text| Regexp.escape(text.to_s) }
      end
      /\A#{parts.join}\z/ if parts.all?
    end

    private

    def spelled(parameter, slot)
      return spelled_in_query(parameter) if @in_query[slot]
      return unless Integer === parameter || word?(parameter)

      parameter if @limits.nil? || @limits.allow?(parameter.to_s)
    end

    def spelled_in_query(parameter)
      return parameter if Integer === parameter

      CGI.escape(parameter) if String === parameter && parameter.encoding.ascii_compatible?
    end

    def word?(text) = String === text && text.ascii_only? && Parameters::PLAIN_TEXT.match?(text)
  end
end
