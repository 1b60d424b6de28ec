# frozen_string_literal: true

# Random Ruby values.
class ValueGenerator
  CHARACTERS = [*"a".."z", " ", '"', "\\", "/", "<", ">", "&", "\0", "\n", "\e", "é", "—", "\u2028", "\u2029",
                "😀"].freeze
  ZONES = %w[UTC London Amsterdam Kathmandu Newfoundland Monrovia].freeze
  Pair = Struct.new(:left, :right)

  def initialize(random)
    @random = random
  end

  def value(depth = 3)
    return scalar if depth.zero?

    parts = Array.new(rand(4)) { value(rand(depth)) }
    pick(parts, parts.to_h { [key, _1] }, parts.to_h { [text, _1] }, Pair.new(*parts.first(2)), scalar)
  end

  private

  def scalar
    pick(nil, true, false, text, text.to_sym, rand(2**rand(1..80)) * pick(1, -1), rand * (10**rand(-20..20)),
         BigDecimal(rand(10_000)) / 100, time, time.utc, time.in_time_zone(pick(*ZONES)), time.to_date, Float::NAN)
  end

  def key = pick(text, text.to_sym, rand(3), :a, "a")

  def text = Array.new(rand(pick(3, 80))) { CHARACTERS.sample(random: @random) }.join

  def time = Time.at(rand(-(2**pick(31, 39))..(2**pick(31, 39))), rand(10**9), :nsec, in: rand(-48..48) * 900)

  def pick(*choices) = choices.sample(random: @random)

  def rand(...) = @random.rand(...)
end
