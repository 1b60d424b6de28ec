# frozen_string_literal: true

require_relative "../../support/typing"

RSpec.describe "the types that come from the application's Ruby", :database do
  include Typing

  # Each view is rendered, and must have the type that it is given.
  def self.types(title, files, cases)
    it title do
      view = cases.keys.map.with_index { |code, index| "json.v#{index}(#{code})" }.join("\n")
      controller = "class ShipsController < ApplicationController\ndef show = @ship = Ship.find(params[:id].to_i)\nend"
      model = "class Ship < ActiveRecord::Base\nself.table_name = 'sailors'\nbelongs_to :crew\nend"
      type, wrong = ship_type({ "app/models/base.rb" => model, "app/controllers/base.rb" => controller, **files,
                                "app/views/ships/show.json.jbuilder" => view })
      found = type.delete_prefix("{ ").sub(/ }( where .*)?\z/, '\1').split(/(?:\A|; )v\d+: /).drop(1)
      expect([cases.keys.zip(found).to_h, wrong]).to eq([cases, []])
    end
  end

  types "follow a model's methods", { "app/models/ship.rb" => <<~'RUBY' }, {
    module Aged
      def adult? = age.to_i >= 18
    end

    class Ship
      include Aged
      LIMITS = { low: 1, high: 2 }.freeze
      SEATS = 4
      private_constant :SEATS
      attr_writer :mood

      def label(mark = "!", twice: false) = twice ? [mark, mark] : mark
      def late? = born_on && born_on < Date.current
      def name = super.upcase
      def size = @size ||= name.size
      def mood = @mood ||= "calm"
      def tags = (@tags ||= []).tap { _1 << id }
      def limit = LIMITS[nick&.to_sym]
      def depth(n) = n.zero? ? 0 : depth(n - 1)
      def seats = SEATS
      def self.oldest = order(:age).last
      alias title name
      define_method(:shout) { "#{name}!" }

      def grade
        return unless age

        half(age) > 9 ? :old : :young
      rescue ZeroDivisionError
        0
      end

      private def half(number) = number / 2
    end
  RUBY
    "@ship.adult?" => "boolean", "@ship.late?" => "boolean | null", "@ship.name" => "string", "@ship.size" => "number",
    "@ship.label" => '"!"[] | "!"', "@ship.label(1, twice: true)" => "1[] | 1",
    "@ship.label(*[1].shuffle)" => "unknown",
    "@ship.grade" => '"old" | "young" | 0 | null', "@ship.mood" => "unknown", "@ship.tags" => "unknown",
    "@ship.limit" => "number | null", "@ship.depth(1)" => "unknown",
    "Ship.where(id: 1..).oldest&.id" => "number | null",
    "@ship.seats" => "number", "@ship.title" => "string", "@ship.shout" => "string"
  }

  types "see what changes a value after it was made", { "app/models/ship.rb" => <<~RUBY }, {
    class Ship
      def stats = @data ||= { a: 1 }
      def more = stats.store(:b, 2) && stats
      def rank(row) = row[:rank] = 1
      def ranked = [1].map { |n| { n: n } }.each { |row| row[:rank] = 1 }
      def handed = [1].map { |n| { n: n } }.each { |row| rank(row) }
      def inner = [all = { meta: { a: 1 } }, rank(all[:meta])].then { all }
      def through = (all = [{ a: 1 }]) && all.each { |row| rank(row) } && all
      def cleared = nick ? (self.nick = nil).then { nick } : ""
      def pick(a = 1, k: 2) = a

      def options
        all = {}.merge(a: 1).dup
        #{(1..30).map { "all = all.merge(k#{_1}: 1) if age == #{_1}" }.join("\n")}
        all[:a]
      end
    end
  RUBY
    "@ship.ranked" => "{ [key: string]: unknown }[]", "@ship.handed" => "{ [key: string]: unknown }[]",
    "@ship.stats" => "{ [key: string]: unknown } | { a: 1 }", "@ship.inner" => "{ [key: string]: unknown }",
    "@ship.through" => "unknown[]", "@ship.cleared" => "string | null", "@ship.pick({ k: 3 })" => "unknown",
    "@ship.options" => "1"
  }

  types "are widened by an override in a subclass", { "app/models/ship.rb" => <<~RUBY }, {
    class Ship
      def code = id
      def twice = code * 2
      def kind = raise(NotImplementedError)
      #: () -> Integer
      def weight = Integer("1".dup)
    end

    class Tug < Ship
      def code = name
      def kind = "tug"
      def weight = "heavy"
    end
  RUBY
    "@ship.code" => "number | string", "@ship.twice" => "number | string", "@ship.weight" => 'number | "heavy"',
    "@ship.is_a?(Tug) ? @ship.kind : nil" => '"tug" | null'
  }

  types "follow presenters", { "app/presenters/card.rb" => <<~RUBY }, {
    class Card
      attr_reader :ship
      attr_accessor :note
      delegate :name, to: :ship

      def initialize(ship, size: 1)
        @ship = ship
        @size = size
        @seen = [1]
      end

      def size = @size
      def grow = @size = "large"
      def seen = @seen
      def see = @seen << "a"
      def as_json(*) = { id: ship.id }
    end

    class Wrapper < SimpleDelegator
      def initialize(_view, ship) = super(ship)
      def age = super.to_s
      def next_id = id + 1
    end
  RUBY
    "Card.new(@ship).name" => "string", "Card.new(@ship, size: 2).size" => '2 | "large"',
    "Card.new(@ship).note" => "unknown", "Card.new(@ship).seen" => "unknown[]", "Card.new(@ship)" => "{ id: number }",
    "Card.new(@other).ship" => "unknown", "Wrapper.new(self, @ship).next_id" => "number",
    "Wrapper.new(self, @ship).age" => "string", "Wrapper.new(self, @ship).nick" => "string | null"
  }

  types "follow helpers", { "app/helpers/ships_helper.rb" => <<~'RUBY' }, {
    module ShipsHelper
      def price(ship) = ship.pay && number_to_currency(ship.pay)
      def link(ship) = { href: ship_path(ship), text: price(ship) }
      def other = @other
      def ship_fields = FIELDS
      def chosen_fields = params[:all] ? FIELDS : %i[id]
      FIELDS = %w[id].map(&:to_sym)
    end

    class ShipsController
      helper ShipsHelper
      helper_method :captain
      def captain = @captain ||= Ship.find_by(name: "Ada")
    end
  RUBY
    "price(@ship)" => "string | null", "link(@ship)" => "{ href: string; text: string | null }", "other" => "unknown",
    "captain&.name" => "string | null", "@ship, *ship_fields" => "{ id: number }"
  }

  types "know Rails' macros", { "app/models/ship.rb" => <<~RUBY, "sig/ship.rbs" => <<~RBS }, {
    class Money
      def initialize(amount) = @amount = amount
      def as_json(*) = format("%.2f", @amount.to_f)
    end

    class Code < ActiveModel::Type::Value
      def deserialize(value) = value && "C\#{value}"
    end

    class Ship
      attribute :notes, :json
      attribute :crew_id, Code.new
      attribute :age, Class.new(ActiveModel::Type::Integer).new
      store_accessor :notes, :a, :b
      composed_of :wage, class_name: "Money", mapping: %w[pay amount]
      belongs_to :mentor, class_name: "Ship", optional: true
      delegate :name, to: :mentor, prefix: true
      delegate :id, to: :mentor, prefix: :chief, allow_nil: true
    end
  RUBY
    type notes = { a: Array[Integer] }

    class Ship
      def notes: () -> notes?
    end
  RBS
    "@ship.mentor_name" => "string", "@ship.chief_id" => "number | null", "@ship.a" => "number[] | null",
    "@ship.b" => "unknown", "@ship.wage" => "string", "@ship.crew_id" => "string", "@ship.age" => "number | null",
    "@ship.notes" => "Notes | null where Notes = { a: number[] }"
  }

  types "take signatures", { "app/models/ship.rb" => <<~RUBY, "sig/a.rbs" => <<~RBS }, {
    class Ship
      attr_accessor :mood #: String?

      # The rank.
      #: () -> Integer?
      def place = JSON.parse("1")

      #: (
      #|   Integer n
      #| ) -> Array[String]
      def words(_) = JSON.parse("[]")

      #: () -> Pathname
      def path = "a"

      def self.seats = JSON.parse("1")
      def tree = JSON.parse('{"more":[]}')
    end
  RUBY
    class Ship
      type tree = { more: Array[tree] }
      def self.seats: () -> Integer | (String) -> String
      def tree: () -> tree
      def name: () -> untyped
      def nick: () -> top
      def pay: () -> Numeric?
    end
  RBS
    "@ship.mood" => "string | null", "@ship.place" => "number | null", "@ship.words(1)" => "string[]",
    "@ship.path" => '"a"', "Ship.seats" => "number | string", "@ship.name" => "string", "@ship.nick" => "unknown",
    "@ship.pay" => "number | string | null",
    "@ship.tree" => "ShipTree where ShipTree = { more: ShipTree[] }"
  }

  it "warn of a signature that cannot be used, with its file and line, and read the code instead" do
    files = { "app/models/ship.rb" => "class Ship\n#: () -> Strng\ndef self.a = 1\nend", "sig/bad.rbs" => "class",
              "sig/old.rbs" => "# caf\xE9",
              "app/views/ships/show.json.props" => "json.a Ship.a" }
    found = in_application(files) { [Props::Types::Generation.new.warnings, typescript("ships/show")] }
    expect(found).to match([contain_exactly(%r{\Aapp/models/ship.rb:3: .*no class named Strng}, %r{\Asig/bad.rbs: }),
                            "{ a: 1 }"])
  end

  it "refuse a comment that names a class with no as_json" do
    files = { "app/models/card.rb" => "class Card; end", "app/views/ships/show.json.props" => "json.a @b #: Card" }
    expect { in_application(files) { typescript("ships/show") } }.to raise_error(/props:1: .*Card has no as_json/)
  end

  it "do without a second database that cannot be reached, and say so" do
    code = <<~RUBY
      class Log < ActiveRecord::Base
        establish_connection(adapter: "sqlite3", database: ":memory:")
        def self.table_exists? = raise(ActiveRecord::ConnectionNotEstablished, "refused")
      end

      class ShipsController < ApplicationController
        def show = @a = Log.count
      end
    RUBY
    files = { "app/models/log.rb" => code, "app/views/ships/show.json.props" => "json.a @a; json.b Crew.count" }
    expect(in_application(files) { [Props::Types::Generation.new.warnings, typescript("ships/show")] })
      .to match([[/Types do without Log, .*refused/], "{ a: unknown; b: number }"])
  end

  it "run none of the application's code" do
    code = "class Ship\ndef self.a = abort\nend\nclass ShipsController < ApplicationController\n" \
           "before_action(if: -> { abort }) { abort }\ndef show = @a = Ship.a.to_s\nend"
    files = { "app/models/ship.rb" => code, "app/views/ships/show.json.props" => "json.a @a" }
    expect(in_application(files) { typescript("ships/show") }).to eq("{ a: string }")
  end
end
