# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "../support/value_generator"

# Jbuilder's bytes are those of `to_json` on the finished Hash, so each example compares with the real library's.
# A library cannot be unloaded, so each runs in a fork. It comes from outside the bundle.
RSpec.describe "a .jbuilder view under Oj or Yajl" do
  folders = {}

  define_method(:folders_of) do |library|
    folders[library] ||= begin
      script = "require '#{library}'; puts $LOAD_PATH.grep(/#{library}/)"
      output, is_installed = attempt(RbConfig.ruby, "-W0", "-e", script)
      is_installed ? output.lines(chomp: true) : :none
    end
  end

  def under(setup)
    library = setup[/oj|yajl/i].downcase
    skip "The #{library} library is not installed." if folders_of(library) == :none
    silence_warnings do
      in_fork do
        $LOAD_PATH.unshift(*folders_of(library))
        require library
        create_readings
        Object.class_eval(setup)
        yield
      end
    end
  end

  def view(source, **assigns)
    deploy("pages/show.json.jbuilder" => source)
    visit(**assigns)
  end

  # What the block gives, or :raises. Each side raises errors of its own classes.
  def bytes
    yield.dup.force_encoding(Encoding::UTF_8)
  rescue StandardError
    :raises
  end

  def subclassed
    own = ->(type) { Class.new(type) { def as_json(*) = "own" } }
    [own[Hash][a: 1], own[Array][1], own[String].new("<"), own[Object].new, "<b>".html_safe,
     { a: { b: 1e20 } }.with_indifferent_access]
  end

  def objects
    plain = Class.new { def initialize = @ivar = ["<", 0.1 + 0.2] }
    ascii = (0..127).map(&:chr).join
    [plain.new, "é".b, 1..2, /a<b/, Set[1], Integer, BigDecimal("1e-30"), BigDecimal("NaN"),
     BigDecimal("12345678901234567890.123456789"), ActionController::Parameters.new(a: 1), Reading.last,
     RuntimeError.new("<"), Props.raw('["<"]'), { Time.utc(2025) => 1, nil => 2, 1.5 => 3 }, { "a" => 1, a: 2 },
     { 1 => 1, "1" => 2 }, { ascii => ascii.to_sym }]
  end

  def moments
    [3.days, DateTime.new(2024, 1, 2, 3, 4, 5), Time.utc(12_345), Time.utc(-5), Time.new(1900, 1, 1, 0, 0, 0, -2670),
     Time.at(1, 123_456).in_time_zone("London"), Date.new(-1), Date.new(2024)]
  end

  def floats(random)
    short = Array.new(3000) { random.rand(10**random.rand(1..16)) / (10.0**random.rand(0..12)) }
    [0.0, -0.0, 0.1 + 0.2, 0.00005, 1e15, 1e16, 1e23, -Float::INFINITY, Float::NAN, short]
  end

  # Gives the number of values that the library could write, and those that came out in another way.
  def compare_values(values)
    deploy("pages/show.json.jbuilder" => <<~RUBY)
      json.a @value
      json.b { json.cache!(@key) { json.c [@value] } }
      json.merge!("d" => { "e" => @value })
    RUBY
    wanted = values.map { |value| bytes { { a: value, b: { c: [value] }, d: { e: value } }.to_json } }
    wrong = values.zip(wanted).each_with_index.filter_map do |(value, json), key|
      miss_and_hit = Array.new(2) { bytes { visit(value:, key:) } }
      { value: value.inspect, json:, miss_and_hit: } unless miss_and_hit.all?(json)
    end
    [wanted.grep(String).size, wrong]
  end

  # A fork cannot use its parent's connection.
  def create_readings
    stub_const("Reading", Class.new(ActiveRecord::Base)).establish_connection("sqlite3::memory:")
    Reading.connection.create_table(:readings) do |table|
      table.float :level
      table.decimal :price, precision: 10, scale: 2
      table.datetime :taken_at, precision: 6
      table.date :day
      table.json :details
    end
    rows = Array.new(30) do |n|
      { level: n / 7.0, price: n * 1.25, taken_at: Time.at(n * 1e7, 123_456), day: Date.new(2024) + n,
        details: { "a<\e" => [n / 7.0, 1.5, nil] } }
    end
    Reading.insert_all!(rows)
  end

  def columns_both_ways
    names = Reading.column_names
    [view("json.array! Reading.all, *#{names}"), Reading.all.map { _1.slice(names).to_h }.to_json]
  end

  [
    "Oj.optimize_rails",
    "Oj.optimize_rails; ActiveSupport.escape_html_entities_in_json = false; ActiveSupport.time_precision = 6",
    "Oj.optimize_rails; ActiveSupport.use_standard_json_time_format = false",
    "Oj.default_options = { mode: :compat, bigdecimal_as_decimal: true, time_format: :ruby }; Oj.optimize_rails",
    "Oj.optimize_rails; Oj.default_options = { mode: :rails, second_precision: 0, symbol_keys: true }",
    "Oj.optimize_rails; Oj::Rails.optimize(Reading); Time.class_eval { def as_json(*) = to_i }",
    "Oj::Rails.set_encoder",
    "Oj.mimic_JSON",
    "Oj.mimic_JSON; Oj.add_to_json; Oj.optimize_rails",
    "require 'yajl/json_gem'"
  ].each_with_index do |setup, seed|
    it "runs natively with the library's bytes after #{setup}" do
      override, (written, wrong), (page, json) = under(setup) do
        random = Random.new(seed)
        values = subclassed + objects + moments + floats(random) + Array.new(30) { ValueGenerator.new(random).value }
        [Props::Jbuilder::Encoder.override, compare_values(values), columns_both_ways]
      end
      expect(override).to be_nil
      expect(wrong).to be_empty
      expect(written).to be > 55
      expect(page).to eq(json)
    end
  end

  ["Oj.optimize_rails", "Oj.optimize_rails; Oj.default_options = { compat_bigdecimal: true, symbol_keys: true }",
   "Oj.mimic_JSON", "require 'yajl/json_gem'"].each do |setup|
    it "stores Floats as Floats in an entry that Jbuilder shares, after #{setup}" do
      random = Random.new(1)
      value = [1e20, 0.1 + 0.2] + Array.new(200) { random.rand * (10**random.rand(-3..9)) }
      pages, json = under(setup) do
        [Array.new(2) { view("json.cache!(1, skip_digest: true) { json.a @value }", value:) }, { a: value }.to_json]
      end
      expect(pages).to all(eq(json))
    end
  end

  it "merges a block into a Hash of a subclass" do
    value = { a: 1 }.with_indifferent_access
    page = under("Oj.optimize_rails") { view("json.a @value; json.a { json.b 2 }", value:) }
    expect(page).to eq('{"a":{"a":1,"b":2}}')
  end

  it "chooses fields inside an object that the library has written" do
    page = under("Oj.optimize_rails") do
      deploy("pages/show.json.jbuilder" => "json.last Reading.last; json.cache!(1) { json.first Reading.first }")
      visit { render :show, only: %w[last.id first.price] }
    end
    expect(page).to eq('{"last":{"id":30},"first":{"price":"0.0"}}')
  end

  it "gives options to the same as_json as Oj does" do
    pages, json = under("Oj.optimize_rails") do
      value = [BigDecimal(1), *Array.new(3, Class.new { def as_json(options = "none") = options }.new)]
      [Array.new(2) { view("json.a @value", value:) }, { "a" => value }.to_json]
    end
    expect(pages).to all(eq(json))
  end

  it "follows the library and its settings when they change after the first view" do
    changes = ["Oj.optimize_rails", "ActiveSupport.time_precision = 1", "Oj::Rails.deoptimize(Float)",
               "ActiveSupport.escape_html_entities_in_json = false", "Oj.default_options = { second_precision: 5 }"]
    value = [0.1 + 0.2, Time.at(1, 123_456), "<"]
    pages, wanted = under("Oj") do
      view("json.a @value", value:)
      changes.map do |change|
        Object.class_eval(change)
        [visit(value:), { a: value }.to_json]
      end.transpose
    end
    expect(pages).to eq(wanted)
  end

  {
    "Oj.default_options = { indent: 2 }" => "Oj is set to add whitespace",
    "Oj.default_options = { omit_nil: true }" => "Oj is set to leave out nil values",
    "Oj.default_options = { circular: true }" => "Oj is set to write an Array only once",
    "Oj.default_options = { integer_range: -(2**53)..(2**53) }" => "Oj is set to write some Integers as text",
    "Oj::Rails::Encoder.prepend(Module.new { def encode(value) = super })" => "changes how JSON is encoded",
    "Hash.prepend(Module.new { def to_json(*) = super })" => "changes how JSON is encoded"
  }.each do |change, reason|
    it "says why it cannot follow Oj after #{change}" do
      expect(under("#{change}; Oj.optimize_rails") { Props::Jbuilder::Encoder.override }).to include(reason)
    end
  end

  # Whether these take effect depends on the versions of Oj and Rails.
  {
    "Oj.default_options = { except: [:secret] }; Oj.optimize_rails" => "Oj is set to leave out keys",
    "Oj.mimic_JSON; Oj.default_options = { escape_mode: :ascii }" => "Oj is set to escape other characters",
    "Oj.optimize_rails; Oj::Rails.deoptimize(Array)" => "Oj is set to optimize Hashes but not Arrays"
  }.each do |setup, reason|
    it "gives the library's bytes or says why not after #{setup}" do
      outcome = under(setup) do
        value = { secret: 1, text: "é", list: [Time.utc(2000), *subclassed] }
        Props::Jbuilder::Encoder.override || (view("json.a @value", value:) == { a: value }.to_json)
      end
      expect(outcome).to eq(reason).or be(true)
    end
  end
end
