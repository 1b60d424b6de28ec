# frozen_string_literal: true

# Partials in which a choice of fields could send too much: they have key formats, cached blocks, and blocks whose
# effects hide later keys. Each key is a letter and a number, with an underscore that each format treats in its own way.
class HidingGenerator
  FORMATS = ["camelize: :lower", ":dasherize", ":upcase", '->(key) { key.sub("_", "~") }'].freeze

  # How to set the flag +name+, and how to read it.
  FLAGS = [["@%s = true", "@%s"], ["%s = true", "%s"], ["state[:%s] = true", "state[:%s]"],
           ["seen << :%s", "seen.include?(:%s)"]].freeze
  FLAG_NAMES = %w[quiet shy].freeze

  def self.as_written(key) = key.downcase.sub(/\A(\w)[_~-]?x/, '\1_x')

  attr_reader :files

  def initialize(random, dialect)
    @random = random
    @dialect = dialect
    @count = 0
    @flags = FLAG_NAMES.index_with { pick(FLAGS) }
    @files = { "pages/wrapper.json.erb" => "<%= raw render(partial: 'pages/card', **choice) %>" }
    @files["pages/_card.json.#{dialect}"] = "quiet = shy = false; state = {}; seen = []\n#{body(3)}"
  end

  # Some of the page's +paths+, with wildcards. Those of `except:` have commas and the view's spelling too.
  def choice(paths)
    only = (paths.sample(@random.rand(2..8), random: @random).map { loosened(_1) } if chance(0.6))
    except = paths.sample(@random.rand(1..3), random: @random).map { loosened(respelled(_1)) }
    { only:, except: chance(0.5) ? [except.join(",")] : except }
  end

  private

  def pick(choices) = choices.sample(random: @random)

  def chance(share) = @random.rand < share

  def respelled(path) = path.split(".").map { chance(0.6) ? HidingGenerator.as_written(_1) : _1 }.join(".")

  def loosened(path)
    *way, last = path.split(".")
    way = way.map { chance(0.2) ? "*" : _1 }
    way[@random.rand(0..way.size), @random.rand(0..2)] = "**" if chance(0.3)
    [*way, last].join(".")
  end

  # Few letters, so that a wildcard finds a name in several places. No name comes twice in one object.
  def body(depth, is_cached: false)
    format = ("json.key_format!(#{pick(FORMATS)})" if chance(0.3))
    lines = %w[a b c].shuffle(random: @random).map { line("#{_1}_x#{depth % 2}", depth, is_cached) }
    [*format, "json.z_x0 0", *lines].join("\n")
  end

  def line(key, depth, is_cached)
    case depth.zero? ? @random.rand(3) : @random.rand(8)
    when 0 then "json.#{key}({ a_x0: 1, b_x1: [{ c_x0: 2 }] })"
    when 1 then is_cached ? "json.#{key} 1" : "json.#{key}(#{flag(:last)} ? 'hidden' : 'secret')"
    when 2 then "json.#{key} { json.z_x0 0; #{flag(:first) unless is_cached} }"
    when 3 then "json.#{key} { json.cache!('#{@count += 1}') { #{body(depth - 1, is_cached: true)} } }"
    when 4 then "json.#{key}([1, 2]) { |_| #{body(depth - 1, is_cached:)} }"
    when 5 then "json.#{key} { json.partial! '#{partial(depth - 1, is_cached)}', state:, seen:, quiet:, shy: }"
    else "json.#{key} { #{body(depth - 1, is_cached:)} }"
    end
  end

  # A hit runs no block, so those that are cached neither set a flag nor read one.
  def flag(part) = pick(FLAG_NAMES).then { format(@flags[_1].public_send(part), _1) }

  def partial(depth, is_cached)
    name = "part#{@count += 1}"
    @files["pages/_#{name}.json.#{@dialect}"] = body(depth, is_cached:)
    "pages/#{name}"
  end
end
