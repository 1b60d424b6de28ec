# frozen_string_literal: true

# A random application over the tables of Typing: a model with a subclass, a presenter, helpers, a controller with
# callbacks, and a view that writes what they give. A method calls only those before it.
class CodeGenerator
  COLUMNS = %w[id name nick age pay awake born_on created_at crew.name crew.sailors.count crew.sailors.sum(:age)
               crew.sailors.maximum(:pay) crew.sailors.pluck(:nick) errors.to_hash].freeze
  LITERALS = ["1", "nil", "'t'", ":s", "[1, nil]", "{ k: 1 }", "1.5", "true", "[]", "Date.current"].freeze
  FORMS = [
    "(%s || %s)", "(%s && %s)", "(%s ? %s : %s)", "[%s, %s]", "{ a: %s, b: %s }", "%s.to_s", "%s.presence", "%s.nil?",
    "%s.try(:size)", "%s.try(:to_f)", "%s&.then { |it| [it] }", "[%s].compact.first", "[%s, %s].map { |it| it || %s }",
    "{ k: %s }[:k]", "((%s + 1) rescue %s)", "(%s.round rescue nil)", "[*%s]", "(%s.size rescue 0.5)"
  ].freeze
  METHODS = 5

  attr_reader :files

  def initialize(seed)
    @random = Random.new(seed)
    @files = { "app/models/ship.rb" => models, "app/presenters/card.rb" => presenter,
               "app/controllers/ships_controller.rb" => controller, "app/views/ships/show.json.jbuilder" => view }
  end

  private

  def models
    own = ->(n) { COLUMNS + calls("m", n) }
    <<~RUBY
      class Ship < ActiveRecord::Base
      self.table_name = "sailors"
      belongs_to :crew
      #{Array.new(METHODS) { definition("m#{_1}", own[_1]) }.join("\n")}
      end
      class Tug < Ship
      #{Array.new(METHODS) { definition("m#{_1}", own[_1] + ["super(1)"]) }.sample(2, random: @random).join("\n")}
      end
    RUBY
  end

  def presenter
    <<~RUBY
      class Card
      delegate :m0, to: :@ship, prefix: :ship#{pick("", ", allow_nil: true")}
      attr_reader :key
      def initialize(ship, given = 0, key: nil)
      @ship = ship
      @given = given
      @key = key #{pick("", "if ship.nick")}
      end
      #{Array.new(METHODS) { definition("c#{_1}", %w[@given @key ship_m0] + on_ship + calls("c", _1)) }.join("\n")}
      end
    RUBY
  end

  def controller
    reads = on_ship + %w[params[:flag].to_i @a @b]
    <<~RUBY
      class ShipsController < ApplicationController
      helper(Module.new do
      #{definition("help", ["current.nick", *calls("current.m", METHODS)])}
      end)
      helper_method :current
      before_action { @ship = Ship.find(params[:id].to_i) }
      before_action :first#{pick("", ", only: :show", ", except: :show", ", if: -> { params[:flag] }")}
      def show
      #{Array.new(2) { step(reads) }.join("\n")}
      @card = Card.new(@ship#{pick("", ", #{expression(reads)}")}#{pick("", ", key: #{expression(reads)}")})
      end
      def current = @current ||= Ship.find(params[:id].to_i)
      def first = (#{step(reads, followed: false)})
      def other(value) = @b = value
      end
    RUBY
  end

  def view
    values = ["@a", "@b", "help", "help(1)", "@card&.key", *calls("@ship.m", METHODS), *calls("@card&.c", METHODS)]
    values.map.with_index { |code, index| "json.v#{index}((#{code} rescue :raised))" }.join("\n")
  end

  def step(reads, followed: true)
    value = expression(reads)
    pick("@a = #{value}", "@b = #{value}", "@a ||= #{value}", "@a = #{value} if params[:flag]",
         "@b = #{value} if @ship.nick", "other(#{value})",
         "@a << 2.5 if @a.is_a?(Array)", "@a, @b = #{value}, @a", "[1].each { @b = #{value} unless params[:flag] }",
         followed ? "return render(:show) if params[:flag]" : "head(404) unless @a = #{value}")
  end

  def definition(name, reads)
    reads += pick(%w[x], %w[x], %w[x @state])
    one, other = Array.new(2) { expression(reads) }
    body = pick(one, one, "@#{name} ||= #{one}", "return #{one} if #{pick(*reads)}\n#{other}",
                "@state = #{one}\n#{other}", "v = #{one}\nv = #{other} unless #{pick(*reads)}\nv",
                "v = [#{one}]\nv << #{other}\nv",
                "return @#{name} if defined?(@#{name})\n@#{name} = #{one}", "x = #{one} if x\nx",
                "[1, 2].each { |n| return #{one} if n == x }\n#{other}", "#{one}\nrescue NoMethodError\n#{other}")
    "def #{name}(x = #{pick(*LITERALS)})\n#{body}\nend"
  end

  def expression(reads, depth = 2)
    return pick(pick(*reads), pick(*reads), pick(*LITERALS)) if depth.zero? || @random.rand < 0.55

    pick(*FORMS).gsub("%s") { "(#{expression(reads, depth - 1)})" }
  end

  def on_ship = COLUMNS.map { "@ship.#{_1}" } + calls("@ship.m", METHODS)

  def calls(prefix, count) = Array.new(count) { ["#{prefix}#{_1}", "#{prefix}#{_1}(#{pick(*LITERALS)})"] }.flatten

  def pick(*choices) = choices.sample(random: @random)
end
