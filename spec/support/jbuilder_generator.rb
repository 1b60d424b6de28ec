# frozen_string_literal: true

# Random `.jbuilder` views. They have few keys, so that keys repeat and blocks merge.
class JbuilderGenerator
  Item = Struct.new(:id, :a_b, :c) do
    def cache_key = "item/#{id}"
  end

  ITEMS = [Item.new(1, "</é>", nil), Item.new(2, { x_y: 1 }, [1]), Item.new(3, 2.5, { "c" => {} })].freeze
  KEYS = %w[a_b c d e f g].freeze
  HASHES = ["{}", "{a_b: 1}", "{'c' => {'x_y' => 1}}", "{'c' => {z: nil}, 'd' => [2]}", "{c: {z: 2}}",
            "{1 => 2, '1' => 3}",
            "{'a_b' => {'c' => {'k' => 1}}}", "{'c' => @items[1]}"].freeze
  VALUES = ["1", "nil", "''", "'<t>'", "[]", "[{x_y: nil}]", ":sym", "@items[0]", "Date.new(2024)",
            "Time.utc(2024, 1, 2)", "0.00005", '"\u2028"', "{Time.utc(2024) => 1}", *HASHES].freeze
  STYLES = ["ignore_nil!", "ignore_nil! false", "key_format! camelize: :lower", "key_format! :upcase", "key_format!",
            "key_format! ->(key) { key + '_' }", "deep_format_keys!", "deep_format_keys! false"].freeze
  STATEMENTS = %i[value value value block block block extract attributes merge style partial inline cache rows
                  rare].freeze
  ARRAYS = %i[array child partials].freeze

  attr_reader :files

  def initialize(seed)
    @random = Random.new(seed)
    @count = 0
    @files = {}
    @files["pages/show.json.jbuilder"] = body(3)
  end

  private

  def body(depth)
    kinds = @random.rand < 0.2 ? ARRAYS : STATEMENTS
    Array.new(@random.rand(0..4)) { send(depth.zero? ? pick(:value, :extract) : pick(*kinds), depth - 1) }.join("\n")
  end

  def value(_) = "json.#{key}(#{pick(*VALUES)})"

  def block(depth) = "json.#{key} do\n#{body(depth)}\nend"

  def extract(_) = pick("json.extract! #{item}, :id, :c", "json.(#{item}, :a_b)", "json.extract!({d: 1}, :d)")

  def attributes(_) = "json.#{key} #{pick(item, "@items", "[]")}, :id, :a_b"

  def merge(_) = "json.merge!(#{pick(*HASHES)})"

  def style(_) = "json.#{pick(*STYLES)}"

  def partial(depth) = pick("json.partial! #{file(depth)}, it: 1", "json.partial! partial: #{file(0)}, locals: {it: 2}")

  def inline(depth) = "json.#{key} #{pick(item, "nil", items)}, partial: #{file(depth)}, as: :it#{cached}"

  def cache(depth) = "json.#{pick("cache!(", "cache_if!(true, ",
                                  "cache_if!(false, ")}#{@count += 1}) do\n#{body(depth)}\nend"

  def rows(depth) = "json.#{key}(#{items}) do |it|\n#{body(depth)}\nend"

  def array(depth)
    pick("json.array!(#{items}) do |it|\n#{body(depth)}\nend",
         "json.array! #{items}.to_a.dup",
         "json.array! #{items}, :id", "json.merge! [1]")
  end

  def child(depth) = "json.child! do\n#{body(depth)}\nend"

  def partials(depth)
    name = file(depth, "json.n [it_counter, it_iteration.last?] if it.id > 1\n")
    pick("json.partial! #{name}, collection: #{items}, as: :it", "json.array! #{items}, partial: #{name}, as: :it")
  end

  # An abandoned block has a key of its own, because a clash in content that is thrown away is not an error here.
  def rare(depth)
    pick("json.nil!", "json.#{key}", "json.#{key} { json.merge! 7 }", "json.#{key} { json.null! }",
         send(pick(*ARRAYS), depth),
         "json.left do\n#{body(0)}\nbreak\nend", "begin\njson.left { json.z 1; raise IOError }\nrescue IOError\nend")
  end

  def file(depth, start = "")
    name = "part#{@count += 1}"
    @files["pages/_#{name}.json.jbuilder"] = start + body(depth)
    name.inspect
  end

  def cached = pick("", ", cached: true")

  def item = "@items[#{@random.rand(3)}]"

  def items = pick("@items", "@items.first(1)", "[]", "@items.each")

  def key = pick(*KEYS)

  def pick(*choices) = choices.sample(random: @random)
end
