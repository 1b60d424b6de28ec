# frozen_string_literal: true

require_relative "../../support/typing"
require "props_template/tools/types/learning/learning"

RSpec.describe "learned types", :database do
  include Typing

  let(:controller) { "class ShipsController < ApplicationController\ninclude ScriptedAction\nend" }

  def files(view, others = {})
    { "app/controllers/ships_controller.rb" => controller, "app/views/ships/show.json.jbuilder" => view, **others }
  end

  # Learns from one request for each of +values+, as a suite in another process would, and gives the file's text.
  def learn(*values, url: "/ships/1")
    Dir.mktmpdir do |folder|
      in_fork do
        Props::Types::Check.start(folder)
        values.each { visit(url, a: _1) }.size
      end
      Props::Types::Learning.new.add(Props::SuiteNotes.in(folder))
    end
    File.read(Props::Types::LearnedFile.path)
  end

  def type_after(view, *values) = in_application(files(view)) { learn(*values) && typescript("ships/show") }

  {
    [1] => "number | null", [1, "a"] => "number | string | null", [nil] => "unknown", [[], nil] => "unknown",
    [{}] => "unknown", [[nil]] => "unknown", [[], [1.5]] => "number[] | null",
    [[], true] => "boolean | unknown[] | null",
    [{ "ada" => [1, nil] }] => "{ [key: string]: (number | null)[] | null } | null"
  }.each do |values, type|
    it "are #{type} after #{values.to_json}" do
      expect(type_after("json.a @a", *values)).to eq("{ a: #{type} }")
    end
  end

  {
    "json.a(@a.nil? ? nil : [@a])" => "{ a: string[] | null }",
    "if @a.nil? then json.a 1 else json.a @a end" => "{ a: string | 1 | null }",
    "json.merge!({ @a => @a })" => "{ [key: string]: string | null }",
    "json.a({ b: @a, c: 1 })" => "{ a: { b: string | null; c: 1 } }", "json.array! [@a]" => "string[]"
  }.each do |view, type|
    it("keep what is known in #{view}") { expect(type_after(view, "text")).to eq(type) }
  end

  it "hold no value and no key of the data, whatever the order of the tests" do
    values = [{ "secret key" => "secret" }, 123_456, ["secret"]]
    texts = [values, values.reverse].map do |order|
      url = "/ships/secret?page=secret&a%20secret=1&secret&key123456=1"
      in_application(files("json.a @a")) { learn(*order, url:) }
    end
    expect(texts.uniq).to match([include('"query": ["page"]', '"statuses": [200]')])
    expect(texts.first).not_to match(/secret|123/)
  end

  it "only widen, stay when a line moves, and go with their code" do
    found = in_application(files("json.a @a\njson.b @a")) do |root|
      learn(1)
      root.join("app/views/ships/show.json.jbuilder").write("json.c 1\n\njson.a(\n@a\n)\njson.b @a.itself")
      before = typescript("ships/show")
      [before, learn("a").scan(/json\..*/)]
    end
    expect(found).to eq(["{ c: 1; a: number | null; b: unknown }",
                         ['json.a(@a) a": ["integer","string"],', 'json.b(@a.itself) b": ["string"]']])
  end

  it "stay when two branches change places, and go when either changes" do
    found = in_application(files("if @a then json.a @a else json.a @b end")) do |root|
      learn(1)
      ["unless @a then json.a @b else json.a @a end", "if @b then json.a @b else json.a @a end",
       "if @a then json.a @a else json.a @c end"].map do |view|
        root.join("app/views/ships/show.json.jbuilder").write(view) && typescript("ships/show")
      end
    end
    expect(found).to eq(["{ a: number | null }", "{ a: number | null }", "{ a: unknown }"])
  end

  it "are proved by the check" do
    found = in_application(files("json.a @a")) { learn(1) && mismatches("ships/show", { "a" => "x" }).map(&:expected) }
    expect(found).to eq(["Integer?"])
  end

  it "open in the first format" do
    view = <<~RUBY
      ship = Sailor.first!
      json.list_of { json.set! "list", @b&.[](:list).map { |x| x.abs } || [Float::MAX] }
      json.more { json.a 1; json.merge! @b.fetch(:more, { "a" => 1 }) }
      json.size @b[:size]
      json.extract! ship, :id, :notes
    RUBY
    stored = File.read("#{__dir__}/../../fixtures/learned_types_v1.json")
    found = in_application(files(view, "config/learned_types.json" => stored)) do
      Props::Types::LearnedFile.read.write
      [typescript("ships/show"), File.read(Props::Types::LearnedFile.path)]
    end
    expect(found).to eq(["{ list_of: { list: (number | null)[] | null }; " \
                         "more: { a: unknown; [key: string]: unknown }; size: number | string | null; id: number; " \
                         "notes: { [key: string]: number[] | null } | null }", stored])
  end

  {
    "<<<<<<< HEAD" => "is damaged: it is not JSON", "[]" => "is damaged: it names no format",
    "\xFF" => "is damaged: it is not UTF-8",
    '{"format":2}' => "has format 2, from a later release", '{"format":1}' => "is damaged: its values",
    '{"format":1,"values":{"a":{"b":[{"array":1}]}},"actions":{}}' => "is damaged: its values",
    '{"format":1,"values":{},"actions":{"a":{"statuses":["200"]}}}' => "is damaged: its actions"
  }.each do |text, problem|
    it "name a file that holds #{text.inspect}" do
      expect { in_application(files("json.a 1", "config/learned_types.json" => text)) { Props.schema("ships/show") } }
        .to raise_error(%r{config/learned_types.json #{problem}.*Props::Types::Error})
    end
  end

  it "keep the file when the suite cannot be run, or renders nothing" do
    found = in_application(files("json.a @a")) do
      text = learn(1)
      messages = %w[./no-such-command true].map do |command|
        Props::Types::Learning.new.run(command)
      rescue Props::Types::Error => e
        e.message
      end
      [*messages, File.read(Props::Types::LearnedFile.path) == text]
    end
    expect(found).to match([/could not be run/, /rendered no JSON view/, true])
  end
end
