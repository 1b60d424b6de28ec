# frozen_string_literal: true

require "props_template/loading/ahead/statement"

RSpec.describe Props::Loading::Statement do
  def statement(sql, *binds) = described_class.new(sql, binds)

  {
    "SELECT 1 AS one FROM t WHERE a = 'it''s' AND b = $1 LIMIT 5" => [1, "it's", 5],
    %(SELECT t1.a2, "3", "it's" FROM t1 /* 4 'x' */ WHERE é5 = 6) => [6],
    "SELECT 1 -- it's 2\n, 3 - -4" => [1, 3, 4],
    "SELECT 1.5, .5, 5., 1e5, $12" => [],
    "SELECT '', '''', ' \" /* $1', 7" => ["", "'", " \" /* $1", 7]
  }.each do |sql, values|
    it "finds the values in #{sql}" do
      expect(statement(sql).values).to eq(values)
      expect(statement(sql).with(values.each_index.to_a, values.map(&:to_s)).sql).to eq(sql)
    end
  end

  it "has one shape for any values" do
    shapes = ["a = 1 AND b = 'x'", "a = 22 AND b = 'y''z'", "a = 1 OR b = 'x'"].map { statement(_1).shape }
    expect(shapes.map { shapes.index(_1) }).to eq([0, 0, 2])
  end

  it "writes any text as one value, or else makes no statement" do
    random = Random.new(1)
    base = statement("SELECT 1 FROM t WHERE a = 'x' AND b = 5-3")
    made = Array.new(500) do
      text = Array.new(random.rand(4)) { ["'", "\\", "--", "/*", "\"", "$1", ";", "-", "7", "é"].sample(random:) }.join
      [1, 3].filter_map do |slot|
        guess = base.with([slot], [text]) or next
        expect([guess.shape, guess.values[slot].to_i, guess.sql.count("\\")]).to eq([base.shape, text.to_i, 0])
        expect(guess.values[slot]).to eq(text) if slot == 1
        slot
      end
    end
    expect(made.flatten.tally).to match(1 => be_between(300, 480), 3 => be_between(5, 50))
  end

  it "gives a number no other type in SQL" do
    expect([2**31, 7].map { statement("SELECT 5").with([0], [_1.to_s])&.sql }).to eq([nil, "SELECT 7"])
  end

  it "binds a value of the kind that it replaces" do
    base = statement("SELECT $1, $2, $3, $4", 1, "1", true, 1.5)
    expect(base.with([0, 1, 2, 3], %w[-2 2 false 2.5]).binds).to eql([-2, "2", false, 2.5])
    expect([0, 2, 3].map { base.with([_1], ["x"]) }).to all(be_nil)
  end

  it "keeps a bound String as it was" do
    text = +"a"
    guess = statement("SELECT $1, $2", text, 1).with([1], ["2"])
    text << "b"
    expect(guess.binds).to eq(["a", 2])
  end

  it "names what a value is compared with" do
    base = statement(%(SELECT 1 FROM "a" WHERE "a"."b_id" = $1 AND (c ILIKE 'x') AND d.e IN (5) AND f >= $10), *1..10)
    expect([3, 1, 2, 12].map { base.compared_with(_1) }).to eq([%w[a b_id], ["", "c"], %w[d e], ["", "f"]])
  end

  it "does not read SQL whose values it might mistake" do
    texts = ["a = E'\\''", "a = `'`", "a = '\xFF'", "a = 'é'".b, "a --it's", "1 $$'$$", "a = #{"1" * 10_000}", "a = 1"]
    expect(texts.map { statement(_1).readable? }).to eq(([false] * 7) + [true])
  end
end
