# frozen_string_literal: true

require_relative "shop"

# Makes a view over the Shop's models from a seed: loops, reads of associations, and what may upset a batch.
class LoadingGenerator
  # The readers of each model, with the model to go on as. A label has no associations, so the view ends there.
  MANY = {
    Maker: { items: :Item, parts: :Part, labels: :Label, remarks: :Remark, coded_items: :Item, kits: :Item,
             seen_items: :Label },
    Item: { parts: :Part, remarks: :Remark, siblings: :Item, labels: :Label, graded_parts: :Label }
  }.freeze
  SCOPED = Shop::SCOPES.keys.to_h { ["#{_1}_items", :Label] }.freeze
  ONE = { Maker: { last_item: :Item }, Item: { maker: :Maker },
          Part: { item: :Item, kit: :Item, maker: :Maker }, Remark: { subject: :Label } }.freeze

  PRELOADS = { Maker: ["", ":items", ":parts, items: :labels", ":limited_items, :last_item", ":graded_items",
                       ":kits, :seen_items, items: { maker: :remarks }"],
               Item: ["", ":maker", ":graded_parts, :labels", "{ maker: :items }, :siblings"],
               Part: ["", ":maker"], Remark: ["", ":subject"] }.freeze

  QUESTIONS = %w[size count any? empty? exists? length loaded? first&.id ids pluck(:id) map(&:readonly?)].freeze

  attr_reader :size

  # For each request, the rows whose cache entries are out of date.
  attr_reader :stale_ids

  # With +shards+, some rows read from another database.
  def initialize(seed, shards: false)
    @random = Random.new(seed)
    @size = pick([1, 3, 6, 6])
    @shards = shards
    @is_cached = chance(0.4)
    @stale_ids = @is_cached ? [[], (1..size * 3).select { chance(0.3) }] : [[]]
    @is_calm = chance(0.5)
    @names = 0
  end

  def view
    @view ||= begin
      model = pick(%i[Maker Maker Item Item Part Remark])
      preloads = pick(PRELOADS.fetch(model))
      rows = "Shop::#{model}.order(:id)#{".#{pick(%w[preload includes])}(#{preloads})" unless preloads.empty?}"
      rows += ".map { SimpleDelegator.new(_1) }" if chance(0.2)
      "rows = #{rows}\n#{walk("rows", model, 0)}\n#{walk("rows", model, 1) if chance(0.3)}"
    end
  end

  private

  def pick(choices) = choices.sample(random: @random)

  def chance(share) = @random.rand < share

  def name = "n#{@names += 1}"

  def walk(rows, model, depth)
    row = name
    body = body(row, model, depth)
    body = cached(row, model, body) if @is_cached && depth.zero?
    return "json.#{name}(#{rows}) do |#{row}|\n#{body}\nend" if chance(0.7)

    "#{rows}.each_with_index do |#{row}, i|\njson.set!(\"#{name}_\#{i}\") do\n#{body}\nend\nend"
  end

  # Some rows also read beside their cached block, whether they hit or not.
  def cached(row, model, body)
    block = "json.cache!([#{row}, :#{row}]) do\n#{body}\nend"
    block = "#{pick(surroundings(row))} do\n#{block}\nend" if !@is_calm && chance(0.5)
    [block, *(line(row, model, 0) if chance(0.5))].shuffle(random: @random).join("\n")
  end

  def body(row, model, depth)
    lines = Array.new(depth > 2 ? 0 : @random.rand(1..3)) { line(row, model, depth) }
    ["json.id #{row}.id", *lines].compact.join("\n")
  end

  def line(row, model, depth)
    return "json.#{name} #{row}.valid?(:sale)" if chance(0.1)

    line = (chance(0.6) ? read_many(row, model, depth) : read_one(row, model, depth)) or return
    line = "if #{row}.id % 3 != #{@random.rand(3)}\n#{line}\nend" if chance(0.2)
    depth.zero? && !@is_calm && chance(0.6) ? upset(row, model, line) : line
  end

  def read_many(row, model, depth)
    reader, target = pick((model == :Maker && chance(0.4) ? SCOPED : MANY[model]).to_a)
    return unless reader
    return walk("#{row}.#{reader}", target, depth + 1) if chance(0.5)
    return "json.#{name} #{row}.#{reader.to_s.singularize}_ids" if chance(0.2)

    read = "#{row}.#{reader}.#{pick(QUESTIONS)}.inspect"
    "json.#{name} #{chance(0.1) ? "Thread.new { Rails.application.executor.wrap { #{read} } }.value" : read}"
  end

  def read_one(row, model, depth)
    reader, target = pick(ONE[model].to_a)
    return unless reader

    other = name
    inner = body(other, target, depth + 1)
    "if (#{other} = #{row}.#{reader})\njson.#{name} do\njson.at #{other}.described\n#{inner}\nend\nend"
  end

  def upset(row, model, line)
    return "#{pick(surroundings(row))} do\n#{line}\nend" if chance(@shards ? 0.7 : 0.5)

    "#{change(row, model)} if #{row}.id % #{pick([1, 2, 5])} == 0\n#{line}"
  end

  def surroundings(row)
    shard = "Shop::Record.connected_to(role: :writing, shard: #{row}.id.odd? ? :other : :default)"
    ["Shop::GradedPart.unscoped", "Shop::Item.where(grade: 1).scoping", "Shop::Record.uncached",
     "Time.use_zone(#{row}.id.odd? ? 'Tokyo' : 'Hawaii')", "I18n.with_locale(#{row}.id.odd? ? :de : :en)",
     "Shop::Record.transaction", "Shop.as_admin(#{row}.id < 3)", *([shard] * 9 if @shards)]
  end

  def change(row, model)
    own = { Maker: "#{row}.items.build(id: 900 + #{row}.id)", Item: "#{row}.maker_id = 1", Part: "#{row}.item_id = 2" }
    pick(["Shop.grade = #{row}.id % 3", "Shop::Item.where(maker_id: #{row}.id + 1).update_all(maker_id: 1)",
          "Shop::Part.where(item_id: #{row}.id + 1).delete_all", "Shop::Maker.update_all(name: \"N\#{#{row}.id}\")",
          "Shop::Item.where(id: #{row}.id).update_all('maker_code = upper(maker_code)')", *own[model]])
  end
end
