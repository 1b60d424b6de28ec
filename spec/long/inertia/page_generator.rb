# frozen_string_literal: true

# One random page, as a view in either dialect and as the props that a person would write by hand.
class PageGenerator
  KEYS = %w[a b c d].freeze
  VALUES = [1, "text", nil, {}, [], { "a" => 1, "b" => { "c" => 2 } }, [{ "a" => 1, "b" => 2 }]].freeze
  KINDS = [%i[always], %i[defer], %i[optional], %i[merge], %i[once], %i[defer merge], %i[defer once],
           %i[optional once]].freeze

  # +form+ is how the view writes the prop, and +kinds+ is nil unless it is a special one.
  Prop = Struct.new(:path, :form, :value, :kinds) do
    def key = path.split(".").last

    def lazy? = kinds&.intersect?(%i[defer optional])
  end

  def initialize(random, dialect)
    @random = random
    @dialect = dialect
    @all = []
    @root = props(nil, 2, may_be_special: true)
  end

  def view
    marks = @all.select { _1.kinds && _1.form != :node }.flat_map do |prop|
      prop.kinds.map { "inertia_props #{_1}: { #{prop.path.inspect} => #{options(prop).inspect} }" }
    end
    [*marks, code(@root)].join("\n")
  end

  def by_hand(props = @root) = props.reject { _1.form == :unset }.to_h { [_1.key.to_sym, special(_1)] }

  def shared
    values = [0, InertiaRails.always { 0 }, { a: InertiaRails.always { 0 }, z: 0 }, InertiaRails.defer { 0 }]
    KEYS.sample(2, random: @random).to_h { [_1.to_sym, pick(values)] }
  end

  # Those of a full visit, or of a reload.
  def headers
    reload = { partial_component: "Page", partial_data: some_paths(0.8), partial_except: some_paths(0.4) }
    { except_once_props: some_paths(0.5), reset: some_paths(0.2), **(chance(0.8) ? reload : {}) }.compact
  end

  private

  def pick(choices) = choices.sample(random: @random)

  def chance(share) = @random.rand < share

  def some_paths(share)
    paths = @all.map(&:path).sample(@random.rand(1..3), random: @random)
    paths.map { "#{_1}#{pick(["", "", "", ".a", ".0.a", ".b.c"])}" }.join(",") if chance(share)
  end

  def props(outer, depth, may_be_special:)
    keys = KEYS.sample(@random.rand(2..4), random: @random)
    keys.map.with_index { |key, index| prop([*outer, key].join("."), depth, may_be_special, is_first: index.zero?) }
  end

  # Jbuilder leaves out an object that has no key, so the first is always set.
  def prop(path, depth, may_be_special, is_first:)
    prop = @all.push(Prop.new(path, nil, pick(VALUES), (pick(KINDS) if may_be_special && chance(0.4)))).last
    prop.form = pick(forms(prop, depth) - (is_first ? [:unset] : []))
    has_keys = %i[block cached node].include?(prop.form)
    prop.value = props(path, depth - 1, may_be_special: may_be_special && !prop.kinds) if has_keys
    prop
  end

  def forms(prop, depth)
    forms = %i[value rows unset]
    forms += %i[block block block cached] if depth.positive?
    forms += %i[blank no_rows] if prop.lazy?
    forms += [:failing] * 3 if prop.kinds == %i[defer]
    forms += [:node] * 3 if prop.kinds == %i[defer] && depth.positive? && @dialect == "props"
    forms
  end

  def options(prop) = prop.form == :failing ? { rescue: true } : {}

  def code(props) = props.map { line(_1) }.join("\n")

  def line(prop)
    call = "json.#{prop.key}"
    case prop.form
    when :value then "#{call}(#{prop.value.inspect})"
    when :rows then "#{call}([1, 2]) { |id| json.a id; json.b { json.c id } }"
    when :unset then "#{call} { json.a 1 } if @never"
    when :block then "#{call} { #{code(prop.value)} }"
    when :cached then "#{call} { json.cache_if!(#{cacheable?(prop)}, #{prop.path.inspect}) { #{code(prop.value)} } }"
    when :node then "#{call}(defer: :auto) { #{code(prop.value)} }"
    when :blank then "#{call} { }"
    when :no_rows then "#{call} { json.array!([]) { |id| json.a id } }"
    else "#{call} { json.a 1; raise 'down' }"
    end
  end

  # A cached block of a Jbuilder view runs whole, so nothing in it is rescued, and a blank block stays out.
  def cacheable?(outer)
    @all.none? { _1.path.start_with?("#{outer.path}.") && %i[failing blank].include?(_1.form) }
  end

  def special(prop)
    value = value(prop)
    kind, *others = prop.kinds
    return value unless kind

    is_failing = prop.form == :failing
    InertiaRails.public_send(kind, **others.index_with(true), **options(prop)) { is_failing ? raise("down") : value }
  end

  def value(prop)
    case prop.form
    when :rows then [1, 2].map { { a: _1, b: { c: _1 } } }
    when :block, :cached, :node then by_hand(prop.value)
    when :blank then {}
    when :no_rows then []
    else prop.value
    end
  end
end
