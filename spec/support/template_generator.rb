# frozen_string_literal: true

# Random views, and data for them. A cached node's content depends on its key alone, as it should.
class TemplateGenerator
  # What the Ruby gem also gets right.
  COMMON = %i[leaf leaf extract node node partial_node rows_of_kids rows_of_kids partial_rows inline_partial].freeze
  EVERYTHING = (COMMON + %i[children path rescued merge null styled values attributes raw shared shared]).freeze

  LAYOUT = <<~PROPS
    json.disable_deferments! if params[:whole]
    json.data(dig: params[:props_at]&.split(".")) { yield json }
    json.defers json.deferred!
    json.fragments json.fragments!
  PROPS

  attr_reader :files, :rows

  def initialize(seed, common: false)
    @random = Random.new(seed)
    @common = common
    @count = 0
    @shared = []
    @files = { "layouts/pages" => LAYOUT }
    @rows = Array.new(3) { item(2) }
    @files["pages/show"] = "item = @first\n#{body(2)}\njson.all_rows { #{array("@rows", 3)} }"
  end

  def assigns(order = rows) = { first: rows.first, rows: order }

  private

  def item(depth)
    uid = next_number
    id = @common ? uid : pick(uid, "#{uid}a-b", "0#{uid}", "a.#{uid}", "é&#{uid}")
    kids = Array.new(depth.zero? ? 0 : rand(3)) { item(depth - 1) }
    { id:, uid:, text: pick("plain", "</script>é\n", nil), kids: }
  end

  def body(depth)
    kinds = @common ? COMMON : EVERYTHING
    kinds = %i[leaf extract] unless depth.positive?
    Array.new(rand(1..3)) { send(pick(*kinds), depth - 1) }.join("\n")
  end

  def leaf(_) = "json.#{key} #{pick("item[:text]", "item[:uid]", "nil", "[1.5, {a_b: item[:text]}]")}"

  def extract(_) = "json.extract! item, [:text, :#{key}]"

  def node(depth) = "json.#{key}(with#{node_options}) do\n#{body(depth)}\nend"

  def partial_node(depth, name = partial(depth))
    "json.#{key} with.partial(#{name}, locals: {item: item})#{fragment}#{node_options}"
  end

  # The same partial, and so the same entries, in many places.
  def shared(depth) = partial_node(depth, (pick(*@shared) if chance) || partial(depth).tap { @shared << _1 })

  def inline_partial(depth) = "json.partial! partial: #{partial(depth)}, locals: {item: item}"

  def rows_of_kids(depth) = "json.#{key} { #{array("item[:kids]", depth)} }"

  def partial_rows(depth)
    "json.#{key} { json.array! item[:kids], with.partial(#{partial(depth)}, as: :item)#{fragment}#{row_options} }"
  end

  def array(items, depth) = "json.array!(#{items}, with#{row_options}) do |item|\n#{body(depth)}\nend"

  def children(depth)
    "json.#{key} { json.array! { 2.times { |n| json.child!(with#{node_options("n")}) do\n#{body(depth)}\nend } } }"
  end

  def path(_) = "json.at_#{next_number} json.traveled_path!"

  def rescued(depth) = "begin\njson.#{key}(with#{cache}) do\n#{body(depth)}\nraise IOError\nend\nrescue IOError\nend"

  def merge(_) = "json.merge!({#{key}: item[:text]})"

  def null(_) = "json.#{key}(with#{node_options}) { json.null! }"

  def styled(depth)
    style = pick("ignore_nil!", "key_format! camelize: :lower", "key_format! :dasherize")
    "json.#{key}(with#{node_options}) do\njson.#{style}\n#{body(depth)}\nend"
  end

  def values(_) = "json.#{key}(with#{node_options}) { json.array! item[:kids].pluck(:text) }"

  def attributes(_) = "json.#{key} #{pick("item", "item[:kids]")}, :uid, :text"

  def raw(_) = "json.#{key} Props.raw('[1.10, \"<\"]')"

  def partial(depth)
    name = "part#{next_number}"
    @files["pages/_#{name}"] = body(depth)
    pick(name, "pages/#{name}").inspect
  end

  def node_options(part = 0) = "#{cache(part)}#{".defer(:#{pick("auto", "manual")})" if chance(0.25)}"

  def cache(part = 0) = (".cache([[#{next_number}, item[:uid], #{part}]])" if chance)

  def row_options
    [(".id_key(:id)" if chance), (".cache(->(row) { [#{next_number}, row[:uid]] })" if chance),
     (".defer(->(row) { :auto if row[:uid].even? })" if chance(0.2))].join
  end

  def fragment = (".fragment('f#{next_number}')" if chance)

  def key = "key_n#{next_number}"

  def next_number = @count += 1

  def chance(odds = 0.5) = rand < odds

  def pick(*choices) = choices.sample(random: @random)

  def rand(...) = @random.rand(...)
end
