# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "a Jbuilder view, which encodes last" do
  def view(source, **assigns)
    deploy("pages/show.json.jbuilder" => source)
    visit(**assigns)
  end

  context "with a String" do
    {
      ["abc", :upcase!] => "ABC", ["a<", :chop!] => "a", ["a<b", :upcase!] => "A<B", ["a", :concat, "<"] => "a<",
      ["a", :clear] => "", ["a\"", :replace, "a\\\""] => "a\\\"", ["a<", :itself] => "a<",
      ["é", :encode!, "ISO-8859-1"] => "é", ["a\xFF", :scrub!, "?"] => "a?"
    }.each do |(text, *change), final|
      it "shows #{text.inspect} after #{change.first}" do
        source = "json.a { json.b @text; json.c [1] }; json.d @text; @change.call"
        text = text.dup
        expect(JSON.parse(view(source, text:, change: -> { text.public_send(*change) })))
          .to eq("a" => { "b" => final, "c" => [1] }, "d" => final)
      end
    end

    it "shows a SafeBuffer, and the parts of a frozen value" do
      source = "json.a @html; json.b @pair; [@html, @pair.text].each { _1 << 'y' }"
      expect(view(source, html: "x".html_safe, pair: Struct.new(:text).new(+"x").freeze))
        .to eq('{"a":"xy","b":{"text":"xy"}}')
    end

    it "follows each String through a block that is taken back, a repeated key and target!" do
      source = <<~RUBY
        a, b, c = @texts
        json.a a
        begin; json.gone { json.b b; raise IOError }; rescue IOError; end
        json.c b
        json.c c
        @texts.each(&:succ!)
        json.early json.target!
        @texts.each(&:succ!)
      RUBY
      expect(JSON.parse(view(source, texts: %w[a k x].map(&:dup))))
        .to eq("a" => "c", "c" => "z", "early" => '{"a":"b","c":"y"}')
    end

    it "stores it as it is when the cached block ends" do
      source = "json.cache!('k') { json.a @text; @text.clear }"
      expect([view(source, text: +"secret"), visit(text: +"other")]).to all(eq('{"a":""}'))
    end
  end

  it "shows a Time in the zone that it was moved to" do
    expect(view("json.a @at; @at.utc",
                at: Time.new(2024, 1, 1, 2, 0, 0, "+02:00"))).to eq('{"a":"2024-01-01T00:00:00.000Z"}')
  end

  context "with what merge! or array! was given" do
    {
      "json.a { json.merge! @h }; @h.delete(:x)" => '{"a":{"y":["t"]}}',
      "json.merge! @h; @h.delete(:x); @h[:y].clear" => '{"x":1,"y":[]}',
      "json.a { json.b 1; json.merge! @h }; @h[:y][0] << '!'; @h.clear" => '{"a":{"b":1,"x":1,"y":["t!"]}}',
      "json.a { json.merge! @h }; @h.clear" => '{"a":{}}',
      "json.array! @h[:y]; @h[:y] << 2" => '["t",2]',
      "json.array! @h[:y]; @h[:y].clear" => "[]",
      "json.array! [1]; json.array! @h[:y]; @h[:y].pop << '!'" => '[1,"t!"]'
    }.each do |source, json|
      it("gives #{json} for #{source}") { expect(view(source, h: { x: 1, y: [+"t"] })).to eq(json) }
    end
  end

  context "with a record's attribute", :database do
    def titles(change, rows)
      Book.delete_all
      Book.insert_all(Array.new(rows) { { title: "emma", code: "e", created_at: Time.now, updated_at: Time.now } })
      source = "json.array!(Book.all) { |book| json.title book.title; json.extract! book, :code; #{change} }"
      JSON.parse(with_config(shortcuts: false) { view(source) }.tap { expect(view(source)).to eq(_1) }).uniq
    end

    [1, 3, 30].product(
      [["book.title.upcase!", "EMMA"], ["book.inspect; book.title << '!'", "emma!"], ["book.title.size", "emma"],
       ["book.title = 'x'; book.title << 'y'", "emma"], ["book.title.chop!; book.title = 'x'", "emm"],
       ["book.changed?; book.title.chop!; book.title = 'x'", "emm"], ["book.reload.title.chop!", "emma"],
       ["book.title.chop!; book.reload", "emm"], ["book.title.chop!.freeze", "emm"]]
    ).each do |rows, (change, title)|
      it "shows #{title} in #{rows} rows after #{change}" do
        expect(titles(change, rows)).to eq([{ "title" => title, "code" => "e" }])
      end
    end

    it "shows a JSON column without the key that was deleted from it" do
      ActiveRecord::Base.connection.create_table(:vaults, force: true) { |table| table.json :meta }
      vaults = stub_const("Vault", Class.new(ActiveRecord::Base) { attribute :meta, :json unless DATABASE == :sqlite3 })
      3.times { vaults.create!(meta: { open: 1, secret: 2 }) }
      source = "json.array!(Vault.order(:id)) { |v| json.meta v.meta; v.meta.delete('secret') if v.id > 1 }"
      expect(view(source)).to eq('[{"meta":{"open":1,"secret":2}},{"meta":{"open":1}},{"meta":{"open":1}}]')
    ensure
      ActiveRecord::Base.connection.drop_table(:vaults)
    end
  end

  context "with a value that a later key replaces" do
    let(:untouchable) { Class.new { def as_json(*) = raise("encoded") }.new }

    {
      "json.a @it; json.b 1; json.a 2" => '{"a":2,"b":1}',
      "json.a({ b: @it }); json.a [@it]; json.a nil" => '{"a":null}',
      "json.a { json.b @it; json.c [1] }; json.a 2" => '{"a":2}',
      "json.a { json.b @it; json.c [1] }; json.a { json.b 2 }" => '{"a":{"b":2,"c":[1]}}',
      "json.a @it; json.merge!({ 'a' => 2 })" => '{"a":2}',
      "json.a @it; json.a([1]) { json.n _1 }" => '{"a":[{"n":1}]}',
      "json.cache!('k') { json.a @it; json.a 2 }" => '{"a":2}',
      "json.a \"\\xFF\"; json.a 2" => '{"a":2}'
    }.each do |source, json|
      it("never encodes it in #{source}") { expect(view(source, it: untouchable)).to eq(json) }
    end

    it "still encodes a value that a block only merges with" do
      expect(view("json.a({ 'b' => 1 }); json.a { json.c 2 }; json.d [1]; json.d { json.array! [2] }"))
        .to eq('{"a":{"b":1,"c":2},"d":[1,2]}')
    end
  end

  it "raises an error for invalid text that is rescued by either name" do
    deploy("pages/show.json.jbuilder" => "json.a @text")
    [JSON::GeneratorError, EncodingError].each do |type|
      own = controller { rescue_from(type) { render plain: "bad text" } }
      expect(visit("/own", own:, text: "a\xFF")).to eq("bad text")
    end
  end
end
