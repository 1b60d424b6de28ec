# frozen_string_literal: true

require_relative "../../support/typing"

RSpec.describe "the type of a view", :database do
  include Typing

  # Each view must have the given type, and what it renders must have that type too.
  def self.types(dialects, cases)
    Array(dialects).product(cases.to_a).each do |dialect, ((source, others), expected)|
      it "is #{expected} for the #{dialect} view #{source.inspect}" do
        deploy_in(dialect, source, others.to_h)
        expect(typescript).to eq(expected)
        expect(page_mismatches).to eq([])
      end
    end
  end

  def page_mismatches = mismatches("pages/show", JSON.parse(visit(**assigns), allow_duplicate_key: true))

  before { Props::Helper.define_method(:pass) { |*| nil } }
  after { Props::Helper.remove_method(:pass) }

  describe "of a value" do
    values = {
      "@sailor.id" => "number", "@sailor.name" => "string", "@sailor.called" => "string",
      "@sailor.pay" => "string | null", "@sailor.created_at" => "string", "@sailor.awake?" => "boolean",
      "@sailor.rank" => '"hand" | "mate" | null', "@sailor.mate?" => "boolean", "@sailor.notes" => "unknown",
      "@sailor.label" => "unknown", "@sailor.height" => "unknown", "@sailor.mentor.name" => "string",
      "@sailor.mentor&.name" => "string | null", "@sailor.crew&.name" => "string",
      "@crew.sailor&.id" => "number | null", "@sailor&.id" => "number | null", "@sailor.try(:id)" => "number | null",
      "@sailor" => "unknown", "@sailors" => "unknown", "@sailor.nick || 0" => "string | 0",
      "@sailor.nick.presence&.upcase" => "string | null", "@crew.sailor_ids" => "number[]",
      "@crew.sailors.adult.count" => "number",
      "@crew.sailors.group(:age).count" => "{ [key: string]: number }",
      "@crew.sailors.map(&:age)" => "(number | null)[]", "Sailor.where(age: 36).pluck(:name)" => "string[]",
      "Sailor.maximum(:id)" => "number | null", "Sailor.new.id" => "number | null",
      "Crew.new.id" => "number | null", "Crew.all.new.id" => "number | null", "@crew.reload.id" => "number",
      "Sailor.select('name AS age').first.age" => "unknown", "@sailor.age / 0.0" => "number | null",
      "@sailor.pay * 2" => "string", "@sailor.pay.round" => "number", "@sailor.pay.round(1)" => "string",
      "@sailor.as_json(only: :name)" => "{ name: string }", "page_url" => "string", "t('a', default: 'b')" => "string",
      "t('date.day_names')" => "unknown", "\"n\#{@other}\"" => "string", "@other.size" => "unknown",
      "Struct.new(:length).new('a').length" => "unknown", "@other.try(:to_s)" => "string | null",
      "@sailor.name.to_s.try(:to_i)" => "number", "@sailor.id.try(:to_str)" => "null",
      "@sailor.created_at.try(:to_str)" => "string | null",
      "@sailor.name.try(:iso8601)" => "unknown", "l(@sailor.born_on)" => "string",
      "l(@sailor.mentor.born_on, default: nil)" => "string | null", "I18n.l(nil, default: 0)" => "string | 0",
      "@crew.sailors.sum(:age)" => "number", "@crew.sailors.sum(:pay)" => "string | number",
      "@crew.sailors.average(:age)" => "string | null", "@crew.sailors.sum { |it| it.id }" => "number",
      "Sailor.pick(:name)" => "string | null", "@sailor.errors.full_messages" => "string[]",
      "@sailor.errors" => "{ [key: string]: string[] }", "@sailor.type" => '"Sailor" | "Cook" | null',
      "@sailor.created_at.to_datetime - Date.current" => "unknown",
      "Sailor.pluck(:name, :age).to_h" => "{ [key: string]: number | null }",
      "{ a: 1, b: 2 }.except(:a)" => "{ b: 2 }", "{ a: 1 }.map { |_, n| n }" => "1[]",
      "Cook.first&.type" => '"Cook" | null',
      "@crew.sailors.index_by(&:id).transform_values(&:age)" => "{ [key: string]: number | null }",
      "{a: [1, nil], 'b-c' => :d}" => '{ a: (1 | null)[]; "b-c": "d" }', "{a: 1, **@other}" =>
        "{ a: unknown; [key: string]: unknown }"
    }
    types(:jbuilder, values.to_h { |code, type| ["json.a(#{code})", "{ a: #{type} }"] })
  end

  describe "in either dialect" do
    types %i[props jbuilder], {
      "json.a 1; json.b @sailor.nick if @sailor.nick" => "{ a: 1; b?: string }",
      "case @other when 1 then json.a 1 else json.a 'x' end" => '{ a: 1 | "x" }',
      "if @other then json.is 'a'; json.b 1 else json.is 'c' end; json.d 2" =>
        '{ is: "a"; b: 1; d: 2 } | { is: "c"; d: 2; b?: undefined }',
      "if @other then json.is 'a'; json.b 1 else json.is @sailor.name end" => "{ is: string; b?: 1 }",
      "json.a 1; json.a_url 2; json.set! \"\#{@sailor.id}_url\", 3" =>
    "{ a: 1; a_url: 2 | 3; [key: string]: 3 | 1 | 2 }",
      "def @sailor.shout = 1; json.extract! @sailor, :id, :shout" => "{ id: number; shout: unknown }",
      "a, b = 1, @sailor.name; json.a a; json.b b" => "{ a: 1; b: string }",
      "json.a 1; json.merge! @other" => "{ a: unknown; [key: string]: unknown }",
      "json.a 1; pass(json); json.b 2" => "{ a: unknown; b: 2; [key: string]: unknown }",
      "f = -> { json.b 1 }; json.a { json.c 1; f.call }" => "{ a: { c: unknown; [key: string]: unknown } }",
      "json.a 1; @sailors.each { |s| json.set! s.name, s.id }" => "{ a: number; [key: string]: number }",
      "Sailor::FIELDS.each { |name| json.set! name, @sailor.send(name) }" => "{ id: number; name: string }",
      "json.extract! @sailor, *Sailor::FIELDS" => "{ id: number; name: string }",
      "list = []; json.a list; list << 1" => "{ a: unknown[] }",
      "n = 0; @sailors.each { n += 0.5 }; json.n n" => "{ n: number }",
      "sailor = {id: 'x'}; json.extract! sailor, :id" => '{ id: "x" }',
      "sailor = @other.keys.first; json.a sailor.upcase" => "{ a: unknown }",
      "json.a { @other ? json.b(1) : json.null! }" => "{ a: { b: 1 } | null }",
      "begin; json.a 1; json.b pass; json.c 3; rescue; end" => "{ a?: 1; b?: unknown; c?: 3 }",
      "json.key_format! camelize: :lower; json.a_b({c_d: 1}); json.deep_format_keys!; json.e({f_g: 1})" =>
        "{ aB: { c_d: 1 }; e: { fG: 1 } }",
      "json.key_format! ->(key) { key * 2 }; json.a 1" => "{ [key: string]: 1 }",
      "json.ignore_nil!; json.extract! @sailor, :id, :age" => "{ id: number; age?: number }",
      ["json.array! @sailors, partial: 'one', as: :s", { "pages/_one" => "json.id s.id" }] =>
        "PagesOne[] where PagesOne = { id: number }",
      ["json.partial!(@other ? 'one' : 'two')", { "pages/_one" => "json.a 1", "pages/_two" => "json.b 2" }] =>
        "PagesOne | PagesTwo where PagesOne = { a: 1 } where PagesTwo = { b: 2 }",
      ["json.partial! @crew", { "crews/_crew" => "json.id crew.id" }] => "CrewsCrew where CrewsCrew = { id: number }",
      ["json.partial! 'tree', s: Sailor.first!",
       { "pages/_tree" => "json.id s.id; json.more s.pupils, partial: 'tree', as: :s" }] =>
        "PagesTree where PagesTree = { id: number; more: PagesTree[] }"
    }
  end

  describe "in a Jbuilder view" do
    types :jbuilder, {
      "json.a { json.b 1 if @other }" => "{ a?: { b: 1 } }",
      "json.a { json.(@sailor, *@other.keys.drop(1)) }" => "{ a?: { [key: string]: unknown } }",
      "json.a { json.b 1 }; json.a { json.c 2 }" => "{ a: { b: 1; c: 2 } }",
      "json.a { json.ignore_nil!; json.b 1 }; json.c @sailor.age" => "{ a: { b: 1 }; c?: number }",
      "json.a { json.b 1; break if @other }" => "{ a?: { b: 1 } }",
      "json.child! { json.a 1 }; json.array! [2]" => "({ a: 1 } | 2)[]",
      "json.(@sailors) { |s| json.(s, :id) if s.awake }" => "{ id: number }[]",
      ["json.a @sailor.mentor, partial: 'one', as: :s", { "pages/_one" => "json.id s.id" }] =>
        "{ a: PagesOne | never[] } where PagesOne = { id: number }",
      ["json.a 1; json.partial! 'one'", { "pages/_one.json.props" => "json.b {}" }] => "{ a: 1; b: {} }",
      ["json.id 1; json.partial! 'more', s: Sailor.first!",
       { "pages/_more" => "json.more(s.pupils) { |it| json.id 1; json.partial! 'more', s: it }" }] =>
        "{ id: 1; more: PagesMore[] } where PagesMore = { id: 1; more: PagesMore[] }"
    }
  end

  describe "in a props view" do
    types :props, {
      "json.a { json.b 1 if @other }" => "{ a: { b?: 1 } }",
      "json.a { json.b 1 }; json.a { json.c 2 }" => "{ a: { c: 2 } }",
      "json.a 1; pass" => "{ a: unknown; [key: string]: unknown }",
      "json.extract! @sailor, [:name, :title]" => "{ title: string }",
      "json.a @sailor.mentor, :id" => "{ a: { id: number } | null }",
      "json.a(with.defer(:auto)) { json.b 1 }" => "{ a: { b: 1 } | { b?: undefined } }",
      "json.a(defer: [:auto, {placeholder: nil}]) { json.b 1 }" => "{ a: { b: 1 } | null }",
      "json.array!(@sailors, with.id_key(:id)) { |_, index| json.n index }" => "{ n: number; id: number }[]",
      "json.a(dig: 'a.b') { json.b { json.c 1 } }" => "{ a?: unknown }",
      "json.a json.fragments!" => "{ a: { id: string; path: string }[] }",
      ["json.a_b 1", { "layouts/pages" => "json.data { json.key_format! camelize: :lower; yield }; json.c_d 2" }] =>
        "{ data: { aB: 1 }; c_d: 2 }"
    }

    it "follows the setting of the key format" do
      deploy_in(:props, "json.a_b { json.c_d 1 }")
      with_config(key_format: :dasherize) { expect(typescript).to eq('{ "a-b": { "c-d": 1 } }') }
    end

    it "covers every locale" do
      deploy("pages/show" => "json.a 1", "pages/show.de.json.props" => "json.a 2")
      expect(typescript).to eq("{ a: 2 } | { a: 1 }")
    end
  end

  describe "with comments" do
    types :jbuilder, {
      "json.a @other.size #: Integer?" => "{ a: number | null }",
      "json.a(\n  @other\n) if @other.key?('z') #: Hash[String, Array[Integer]]" =>
        "{ a?: { [key: string]: number[] } }",
      "json.extract! @sailor, :id, :label #: { label: Array[String | Integer] }" =>
        "{ id: number; label: (string | number)[] }",
      "json.extract! @sailor, *@other.keys.map { :age } #: { age: Integer }" => "{ age: number }",
      "json.merge! @other #: { z: Array[1 | 2] }" => "{ z: (1 | 2)[] }",
      "one = [@other, @sailor].last.then { _1 } #: Sailor\njson.a one.id" => "{ a: number }",
      "# @type var @crew: untyped\njson.a @crew.id" => "{ a: unknown }",
      "json.a '#: 1 +' #:nodoc:" => '{ a: "#: 1 +" }'
    }

    {
      "json.a 1 #: Strin g" => "Strin g is not a type in RBS's syntax", "json.a 1 #: Strng" => "no class named Strng",
      "json.a 1 #: void" => "void is not the type of a value", "# @type var a" => "write it as # @type var name: Type",
      "json.a { pass } #: String" => "it must follow an assignment", "json.a )" => "syntax error",
      "json.extract! @sailor, :id #: { idd: Integer }" => "the line writes no attribute named idd",
      "json.a @sailor, :id #: Integer" => "write it as { id: Type }", "json.a 1 #: Pathname" => "gives no types",
      "json.a 1 #: ActiveRecord::Base" => "gives no types", "json.a 1 #: nope" => "there is no type named nope"
    }.each do |source, problem|
      it "names the file and line of #{source}" do
        deploy_in(:props, "json.partial! 'one'", "pages/_one" => "json.z 1\n#{source}")
        expect { Props.schema("pages/show") }
          .to raise_error(Props::Types::Error, include("pages/_one.json.props:2: ").and(include(problem)))
      end
    end

    it "reads an optional key, or says that this rbs gem cannot" do
      deploy_in(:props, "json.a @other #: { ?z: Array[Integer] }")
      is_able = require("rbs").then { Gem::Version.new(RBS::VERSION) >= Gem::Version.new("3.5") }
      next expect(typescript).to eq("{ a: { z?: number[] } }") if is_able

      expect { typescript }.to raise_error(Props::Types::Error, /show.json.props:1: .* optional key takes version 3.5/)
    end

    it "says when the rbs gem is missing" do
      allow(Props::Types::RbsParser).to receive(:require).with("rbs").and_raise(LoadError)
      deploy_in(:props, "json.a 1 #: Integer")
      expect { Props.schema("pages/show") }.to raise_error(Props::Types::Error, /Add gem "rbs"/)
    end
  end

  describe "Props.schema" do
    it "is a schema that holds its partials, and refuses other documents" do
      deploy_in(:props, "json.array! @sailors, with.partial('one')", "pages/_one" => "json.extract! one, :id, :rank")
      documents = [visit_json(**assigns), [{ id: "1", rank: nil }], [{ id: 1, rank: "x" }], [{ id: 1 }],
                   [{ id: 1, rank: nil, more: 1 }], {}]
      expect(validity([[Props.schema("pages/show"), documents]])).to eq([[true, *[false] * 5]])
    end

    it "leaves out the layout if asked to" do
      deploy("pages/show" => "json.a 1", "layouts/pages" => "json.data { yield }")
      expect([true, false].map { Props.schema("pages/show", layout: _1)["required"] }).to eq([["data"], ["a"]])
    end

    it "takes the names in a helper's list as optional keys of an open object" do
      deploy("pages/show" => "json.extract! @sailor, *sailor_attributes")
      helpers = Module.new { def sailor_attributes = params[:all] ? %i[id age name] : %i[id age] }
      allow(PagesController).to receive(:_helpers).and_return(helpers)
      allow(PagesController).to receive(:view_context_class).and_return(Class.new(ActionView::Base) { include helpers })
      expect(typescript).to eq("{ id?: number; age?: number | null; [key: string]: unknown }")
    end

    it "follows a layout that is not under layouts/, and ends when that is asked for as a view" do
      deploy("pages/show" => "json.a 1", "engine/layouts/frame" => "json.data { yield }",
             "layouts/application" => "json.page { yield }")
      allow(PagesController).to receive(:_layout).and_return("engine/layouts/frame")
      expect([typescript, typescript("engine/layouts/frame")])
        .to eq(["{ data: { a: 1 } }", "{ page: { data: unknown } }"])
    end

    it "takes a belongs_to for present only if it is required, or a foreign key proves that very row" do
      stub_const("Deckhand", Class.new(ActiveRecord::Base) { self.table_name = "sailors" })
      Deckhand.belongs_to :twin, class_name: "Sailor", foreign_key: :crew_id, optional: true
      Deckhand.belongs_to :chief, class_name: "Sailor", foreign_key: :crew_id, optional: false
      Deckhand.belongs_to :young, -> { where(age: 1) }, class_name: "Sailor", foreign_key: :crew_id, optional: false
      Deckhand.belongs_to :mentor, class_name: "Sailor", optional: false
      deploy_in(:props, %w[twin chief young mentor].map { "json.#{_1} Deckhand.first!.#{_1}&.id" }.join("\n"))
      expect(typescript).to eq("{ twin: number | null; chief: number; young: number | null; mentor: number | null }")
    end

    it "names a view that is not there" do
      expect { Props.schema("../none") }.to raise_error(Props::Types::Error, %r{no .* view named ../none})
    end

    it "says that there is no database" do
      allow(Sailor).to receive(:table_exists?).and_raise(ActiveRecord::ConnectionNotEstablished, "refused")
      deploy("pages/show" => "json.a @sailor.id")
      expect { Props.schema("pages/show") }.to raise_error(Props::Types::Error, /there is no database: refused/)
    end
  end

  it "knows PostgreSQL's columns", if: defined?(DATABASE) && DATABASE == :postgresql do
    columns = {
      "uuid" => ["gen_random_uuid()", "string"], "jsonb" => ["'1'", "unknown"], "citext" => ["'a'", "string"],
      "integer[]" => ["'{1,NULL}'", "(number | null)[]"], "numeric[]" => ["'{1.5}'", "(string | null)[]"],
      "mood" => ["'sad'", '"glad" | "sad"'], "hstore" => ["'a=>NULL'", "{ [key: string]: string | null }"],
      "inet" => ["'192.0.2.1'", "string"], "money" => %w[1 string], "bigint" => %w[1 number],
      "numeric(9)" => %w[1 number], "time" => ["'01:00'", "string"], "timestamptz" => ["now()", "string"],
      "int4range" => ["'[1,3)'", "string"], "bit(2)" => ["'01'", "string"],
      "bytea" => ["'a'", "string"], "tsvector" => ["'a'", "string"], "point" => ["'(1,2)'", "unknown"]
    }
    columns["interval"] = ["'1 day'", "number"] if ActiveRecord::VERSION::MAJOR > 6
    Sailor.transaction do
      list = columns.map.with_index { |(type, (value, _)), index| "c#{index} #{type} NOT NULL DEFAULT #{value}" }
      Sailor.connection.execute(<<~SQL)
        CREATE EXTENSION IF NOT EXISTS citext; CREATE EXTENSION IF NOT EXISTS hstore;
        CREATE TYPE mood AS ENUM ('glad', 'sad'); CREATE TABLE logs (#{list.join(", ")}); INSERT INTO logs DEFAULT VALUES
      SQL
      Sailor.connection.send(:reload_type_map)
      stub_const("Logbook", Class.new(ActiveRecord::Base) { self.table_name = "logs" }).reset_column_information
      deploy_in(:jbuilder, "json.extract! Logbook.take!, #{Array.new(columns.size) { ":c#{_1}" }.join(", ")}")
      expect(typescript).to eq("{ #{columns.values.map.with_index { |(_, it), i| "c#{i}: #{it}" }.join("; ")} }")
      expect(page_mismatches).to eq([])
      raise ActiveRecord::Rollback
    end
  end
end
