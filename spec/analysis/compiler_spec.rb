# frozen_string_literal: true

require "coverage"
require "props_template/jbuilder"

RSpec.describe "the compiler" do
  def compile(source, locals = %w[b e]) = Props::ViewSource.new(source, locals)

  def native_reads(source) = compile(source).code.b.scan(/Native\.write_or_\w+\(/).size

  [
    "json.a b.c", "json.a(@b.c)", "json.a b.c.d if e", "json.x { json.a b.c }", "json.x do\n  json.a b.c\nend",
    "json.é 'é'; json.a b.c # note", "if e then json.a b.c else json.d 1 end", "begin\n  json.a b.c\nrescue\n  1\nend",
    "e.each { json.a _1.c }", "json.a b.class\r\njson.d 1\r\n", "json.a b\n  .c", "json.a(\n  b.c\n)", "json.a b&.c",
    "f = -> { json.a b.c }", "json.set! :a, b.c", "json.set!('a', b.c)", "json.a B.c", "json.a B::C.d", "json.a b[0].c",
    "json.a b.c?", "json.a b[:c]", "json.a b.c&.utc&.iso8601(3)", "json.a (b).c", "json.a b.c # local_variables _props1"
  ].each do |source|
    it "compiles #{source.inspect}, on the same lines" do
      expect(native_reads(source)).to eq(1)
      expect(compile(source).code.lines.map { _1.include?("json.") }).to eq(source.lines.map { _1.include?("json.") })
    end
  end

  [
    "json.a b.c(1)", "json.a b.c, :d", "json.a b.c { 1 }", "json.a(b.c) { 1 }", "json.a = b.c", "json.a(*b.c)",
    "def m(json) = json.a(b.c)", "json.a(&b.c)", "json.a b.c + 1", "json.a b.c = 1", "json.a self.c", "json.a! b.c",
    "x.json.a b.c", "json.a b.c ? 1 : 2", "'json.a b.c'", "# json.a b.c", "<<~TEXT\n  json.a b.c\nTEXT",
    "json.a b.to_s",
    "defined?(json.a b.c)", "json.set! e, b.c", "json.a b[e]", "json.a b.c\nend", "json.a b.c\n\xFF"
  ].each do |source|
    it("reads nothing natively in #{source.inspect}") { expect(native_reads(source)).to eq(0) }
  end

  it "parses with the template's locals" do
    source = "n /2; json.a b.c; 1 # /"
    expect([compile(source, []).code, compile(source, %w[n]).code]).to match([source, include("Native.write_or_pass")])
  end

  {
    "queue = [[1], [2, 3]]\njson.a queue.shift.size\njson.b queue.size" => '{"a":1,"b":1}',
    "def mine_url(n) = yield(n)\njson.a mine_url(1) { _1 + 1 }" => '{"a":2}',
    "singleton_class.class_eval { private def mine_path(a:) = a }\njson.a mine_path a: 1" => '{"a":1}',
    "def bare_url = 1\njson.a({bare_url:}); json.b({c:bare_url})" => '{"a":{"bare_url":1},"b":{"c":1}}',
    "json.a \"<\#{t 'hello', default: 'x'}\".size" => '{"a":2}',
    "json.a 1\nreturn if true\njson.b 2" => '{"a":1}'
  }.each do |source, json|
    it("keeps the meaning of #{source.inspect}") { expect(page(source)).to eq(json) }
  end

  it "keeps Ruby's errors and their lines" do
    expect { page("post = nil\njson.a 1\njson.title post.title") }
      .to raise_error(ActionView::Template::Error, /undefined method .title' for nil/) do |error|
        expect(error.line_number.to_i).to eq(3)
      end
    expect { page("json.a params.raise") }.to raise_in_template(NoMethodError, /private method .raise'/)
    expect { page("json.a missing_url") }.to raise_in_template(NameError, /local variable or method .missing_url'/)
  end

  it "adds no variable" do
    source = "row = params; json.a params.class.name; json.b row.class.name; json.names local_variables.sort - [:_]"
    names = in_both_dialects({ show: source }) { JSON.parse(_1.call)["names"] }
    expect(names).to all(eq(%w[json local_assigns output_buffer row]))
  end

  it "leaves the branches of a covered view where they are written", if: Coverage.respond_to?(:supported?) do
    branches = in_fork do
      Coverage.start(branches: true, eval: true)
      page("json.z 0\njson.a params.class if params.class.name")
      Coverage.result.find { |file, _| file.end_with?("show.json.props") }.last[:branches].keys
    end
    expect(branches).to match([[:if, anything, 2, 0, 2, 40]])
  end

  # Rails before 7.2 cannot find a call in any template that Ruby parsed with Prism.
  oldest_that_marks = Gem::Version.new(RUBY_DESCRIPTION.include?("+PRISM") ? "7.2" : "7.1")

  describe "on the error page", if: Rails.gem_version >= oldest_that_marks && RUBY_VERSION >= "3.2" do
    def marked(extension, source)
      deploy("pages/show.json.#{extension}" => source)
      visit
    rescue ActionView::Template::Error => e
      wrapper = ActionDispatch::ExceptionWrapper.new(ActiveSupport::BacktraceCleaner.new, e)
      wrapper.source_extracts.first.then { _1[:code][_1[:line_number]] }
    end

    %w[props jbuilder].each do |extension|
      it "marks the call in the #{extension} view's own line" do
        parts = ["json.e t('x'); json.a b.abs", ".titel", ".to_s\n"]
        # A props view runs in a block, where older versions of Rails mark nothing for any handler.
        unmarked = [parts.join] if extension == "props" && Rails.gem_version < Gem::Version.new("8.1")
        expect([parts, *unmarked]).to include(marked(extension, "b = 1\n#{parts.join}"))
      end
    end
  end

  describe "findings" do
    def topics(source) = compile(source).findings.map(&:topic) - %i[builder_call helper_call reader_call]

    {
      "json.a 1; json.b { |json| json.c 2 }; json.partial! 'a', b: 1; json.d b, partial: \"x/\#{e}\", as: :x" => [],
      "helper(json)" => %i[builder_escapes], "x = json" => %i[builder_escapes],
      "json.b { |j| [j] }" => %i[builder_escapes],
      "json.partial! b" => %i[unnamed_partial], "json.a b, e" => %i[unnamed_partial], "x = json.a 1" => %i[result_used],
      "x = []; json.a x; x << 1" => [], "x = []; x << 1; json.merge! x" => [],
      "x = +''; json.a x; x << 'y'" => %i[changed_later], "x = []; json.merge!(a: x); x << 1" => %i[changed_later]
    }.each do |source, expected|
      it("of #{source} are #{expected}") { expect(topics(source)).to eq(expected) }
    end

    [
      "json.a b.map { json.c 1 }", "json.a(1) and json.b(2)", "json.a(1) || e", "e if json.a(1)", "x = [json.a(1)]",
      "e while json.a(1)", "case json.a(1) when 1 then e end", "x = (e; json.a 1)", "x = if e then json.a 1 end",
      "x ||= json.a 1", "x, y = json.a 1", "b(c: json.a(1))", "\"\#{json.a 1}\"", "b.all? { json.a 1 }",
      "b.find { json.a 1 }", "x = b.map { next json.a 1 }", "f = -> { json.a 1 }; x = f.call", "return json.a 1",
      "x = begin; e; rescue; json.a 1; end", "json.a { |j| x = j.b 1 }", "json.a(1) => x", "b.map { json.a 1 }.first"
    ].each do |source|
      it("has a used result in #{source}") { expect(topics(source).count(:result_used)).to eq(1) }
    end

    [
      "b.each { json.a 1 }", "b.map { json.a 1 }", "x = b.each { json.a 1 }", "b.map.with_index { json.a 1 }",
      "e && json.a(1)", "e ? json.a(1) : json.b(2)", "case e when 1 then json.a 1 else json.b 2 end", "(json.a 1)",
      "case e; in 1 then json.a 1; end", "begin; json.a 1; rescue; json.b 2; else; json.c 3; ensure; json.d 4; end",
      "json.a 1 while e", "for x in b do json.a 1 end", "json.a(1) rescue json.b(2)", "b.each { next json.a 1 if e }",
      "I18n.with_locale(:de) { json.a 1 }", "f = ->(x) { json.a { f.call(x) } }; f.(1); b.each(&f)",
      "f = proc { json.a 1 }; json.b(e, &f)", "json.a { |j| j.array!(b) { j.c 1 } }",
      "json.a { |j| j.c 1 }; json.d b.map { |j| j.id }", "json.a { _1.c 1 }; json.d b.map { _1.id }"
    ].each do |source|
      it("has no finding in #{source}") { expect(topics(source)).to eq([]) }
    end

    it "takes `it` as the running Ruby does" do
      findings = compile("json.a { it.pages! 3; json.b e.map { it.id } }").findings
      topic = RUBY_VERSION >= "3.4" ? :builder_call : :reader_call
      expect(findings.to_h { [_1.name, _1.topic] }).to include("pages!" => topic, "id" => :reader_call)
    end
  end
end
