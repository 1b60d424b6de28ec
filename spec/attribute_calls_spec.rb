# frozen_string_literal: true

RSpec.describe Props::AttributeCalls do
  def rewrite(source, locals = []) = described_class.rewrite(Props::SyntaxTree.new(source, locals))

  [
    "json.a b.c", "json.a(@b.c)", "json.a b.c.d if e", "json.x { json.a b.c }", "json.x do\n  json.a b.c\nend",
    "json.é 'é'; json.a b.c # note", "if e then json.a b.c else json.d 1 end", "case e\nwhen 1 then json.a b.c\nend",
    "begin\n  json.a b.c\nrescue\n  1\nend", "e.each { json.a _1.c }", "json.a b.class\r\njson.d 1\r\n"
  ].each do |source|
    it "compiles #{source.inspect}, on the same lines" do
      expect(rewrite(source).scan("Native.copy").size).to eq(1)
      expect(rewrite(source).lines.map { _1.include?("json.a") }).to eq(source.lines.map { _1.include?("json.a") })
    end
  end

  [
    "json.a b&.c", "json&.a b.c", "json.a b.c(1)", "json.a b.c()", "json.a b.c, :d", "json.a b.c { 1 }",
    "json.a(b.c) { 1 }", "json.a = b.c", "def m(json) = json.a(b.c)",
    "json.a b.c do\nend", "json.a(*b.c)", "json.a(&b.c)", "json.a b.c + 1", "json.a b.c d", "json.a b.c = 1",
    "json.a b::c", "json.a self.c", "json.a b[0].c", "json.a! b.c", "json.a b.c?", "json.a(b.c).d", "x.json.a b.c",
    "json.a b\n  .c", "json.a (b).c", "json.a b.c ? 1 : 2", "'json.a b.c'", "# json.a b.c", "=begin\njson.a b.c\n=end",
    "<<~TEXT\n  json.a b.c\nTEXT", "%w[json.a b.c]", "\"\#{json.a b.c}\"", "defined?(json.a b.c)",
    "json.a b.c; local_variables", "json.a b.c\nend", "json.a b.c\n\xFF"
  ].each do |source|
    it("leaves #{source.inspect} alone") { expect(rewrite(source)).to eq(source) }
  end

  it "parses with the template's locals" do
    source = "n /2; json.a b.c; 1 # /"
    expect([rewrite(source), rewrite(source, %w[n])]).to match([source, include("Native.copy")])
  end

  it "keeps the order of evaluation, and evaluates each part once" do
    expect(page("queue = [[1], [2, 3]]\njson.a queue.shift.size\njson.b queue.size")).to eq('{"a":1,"b":1}')
  end

  it "keeps Ruby's errors and their lines" do
    expect { page("post = nil\njson.a 1\njson.title post.title") }
      .to raise_error(ActionView::Template::Error, /undefined method .title' for nil/) {
            expect(_1.line_number.to_i).to eq(3)
          }
    expect { page("json.a params.raise") }.to raise_in_template(NoMethodError, /private method .raise'/)
  end
end
