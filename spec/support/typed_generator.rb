# frozen_string_literal: true

# Random views of either dialect over the models of Typing, with conditions, jumps, styles and partials.
class TypedGenerator
  KEYS = %w[a_b c d e_f g].freeze
  READS = %w[id name nick age pay awake born_on rank created_at crew.name mentor&.nick pay.to_f nick.to_s awake?
             born_on&.iso8601 pupils.size pupils.map(&:age) pupils.pluck(:nick) pupils.first&.id nick.presence
             mentor.try(:rank) age.to_i.fdiv(0) label notes].freeze
  LITERALS = ["1", "nil", "'t'", ":s", "[1, nil]", "{x_y: 1}", "{'x_y' => {k_l: nil}}", "1.5", "true"].freeze
  CONDITIONS = ["s.awake", "s.nick", "!s.mentor", "s.age.nil?", "s.nick.present? && s.pay", "@flag", "!@flag"].freeze
  STYLES = ["ignore_nil!", "ignore_nil! false", "key_format! camelize: :lower", "key_format! :upcase",
            "deep_format_keys!"].freeze
  PLAIN = %i[value value value value extract variable].freeze
  NESTED = %i[block block rows branch branch choice partial inline cache merge style attempt repeated listed].freeze
  OWN = { props: %i[options options], jbuilder: [] }.freeze

  attr_reader :files

  def initialize(seed, dialect)
    @random = Random.new(seed)
    @dialect = dialect
    @count = 0
    @files = {}
    @files["pages/show.json.#{dialect}"] = "s = Sailor.where(id: @id).first!\n#{body(3)}"
  end

  private

  def body(depth)
    kinds = depth.positive? ? PLAIN + NESTED + OWN.fetch(@dialect) : PLAIN
    Array.new(@random.rand(1..3)) { send(pick(*kinds), depth - 1) }.join("\n")
  end

  def expression = @random.rand < 0.7 ? "s.#{pick(*READS)}" : pick(*LITERALS)

  def value(_) = "json.#{key}(#{pick(expression, expression, "#{expression} || 0", "@flag ? #{expression} : 2")})"

  def extract(_) = pick("json.extract! s, :born_on, :age", "json.#{key} s.crew, :name", "json.#{key} s.pupils, :nick")

  def variable(_) = "v = #{expression}\nv = #{expression} if #{condition}\njson.#{key} v"

  def block(depth) = "json.#{key} do\n#{pick(jump, "", "")}\n#{body(depth)}\n#{pick(jump, "")}\n#{value(0)}\nend"

  def jump = "#{pick("next", "next", "break", "next json.null!")} if #{condition}"

  def rows(depth) = "json.#{key}(s.crew.sailors) do |s|\n#{pick(jump, "")}\n#{body(depth)}\nend"

  def branch(depth) = "if #{condition}\n#{body(depth)}\n#{pick("", "else\n#{body(depth)}")}\nend"

  def choice(depth) = "case s.rank\nwhen 'mate' then #{body(depth)}\nwhen 'hand' then #{value(0)}\nend"

  def partial(depth) = "json.partial! #{file(depth)}, s: s"

  def inline(depth) = "json.#{key} #{pick("s", "s.mentor", "s.pupils")}, partial: #{file(depth)}, as: :s"

  def cache(depth) = "json.cache!([#{@count += 1}, s.id, @flag]) do\n#{body(depth)}\nend"

  def merge(_) = "json.merge!(#{pick("{c: s.age}", "{'d' => {'k' => s.nick}}", "s.slice(:id, :pay)", "{g: {x_y: 2}}")})"

  def style(_) = "json.#{pick(*STYLES)}#{pick("", "", " if #{condition}")}"

  def attempt(depth) = "begin\n#{body(depth)}\njson.#{key} s.mentor.name\n#{value(0)}\nrescue\n#{value(0)}\nend"

  def repeated(depth)
    pick("s.pupils.each do |s|\n#{body(depth)}\nend", "%i[age nick].each { |name| json.set! name, s.send(name) }",
         "s.pupils.each { |pupil| json.set! pupil.name, pupil.id }")
  end

  def listed(depth)
    children = "json.child! do\n#{body(depth)}\nend\njson.child! { #{value(0)} if #{condition} }"
    "json.#{key} do\n#{@dialect == :props ? "json.array! do\n#{children}\nend" : children}\nend"
  end

  def options(depth)
    defer = pick("", ".defer(:auto)", ".defer(:manual, placeholder: {x_y: 0})", ".defer(->(*) { @flag && :auto })",
                 ".defer(:auto, placeholder: nil)")
    pick("json.#{key}(with#{defer}) do\n#{body(depth)}\nend",
         "json.#{key} with.partial(#{file(depth)}, locals: {s: s})#{defer}",
         "json.#{key} { json.array!(s.crew.sailors, with.id_key(:#{pick("id", "nick")})#{defer}) { |s| #{body(0)} } }",
         "json.#{key}(defer: #{pick(":auto", "[:auto, {placeholder: []}]", "[:manual, {}]")}) { #{value(0)} }")
  end

  def file(depth)
    name = "part#{@count += 1}"
    @files["pages/_#{name}.json.#{@dialect}"] = "#{pick("", "", "return if #{condition}")}\n#{body(depth)}"
    name.inspect
  end

  def condition = pick(*CONDITIONS)

  def key = pick(*KEYS)

  def pick(*choices) = choices.sample(random: @random)
end
