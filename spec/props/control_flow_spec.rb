# frozen_string_literal: true

RSpec.describe "control flow" do
  def rescuing
    yield
  rescue ZeroDivisionError, KeyError
    nil
  end

  describe "in a document", :gc do
    it "takes back the node whose block raised, first in its parent or not" do
      document = encode do |json|
        rescuing { json.a { json.b(1) || (1 / 0) } }
        json.c { json.d(1) || rescuing { json.e { 1 / 0 } } || json.at(json.traveled_path!) }
      end
      expect(document).to eq('{"c":{"d":1,"at":"c"}}')
    end

    it "takes back a whole array, so that the block can hold something else" do
      document = encode { |json| rescuing { json.array!([1, 0]) { |n| json.n 1 / n } } || json.error(true) }
      expect(document).to eq('{"error":true}')
    end

    it "takes back one child, and gives the next its index" do
      document = encode do |json|
        json.array! { [0, 1].each { |n| rescuing { json.child! { json.at [1 / n, json.traveled_path!] } } } }
      end
      expect(document).to eq('[{"at":[1,"0"]}]')
    end

    it "takes back all of an extract!, and a value whose as_json raised" do
      broken = Class.new { def as_json(*) = 1 / 0 }.new
      document = encode do |json|
        rescuing { json.extract!({ a: 1 }, :a, :b) }
        rescuing { json.c [1, { d: broken }] }
      end
      expect(document).to eq("{}")
    end

    it "closes what is open on break, next and throw" do
      document = encode do |json|
        json.a { json.array!(1..3, key: :itself) { |n| n == 1 ? next : break } }
        catch(:out) { json.b { json.array!([1, 2]) { json.c { throw :out } } } }
        json.d 1
      end
      expect(document).to eq('{"a":[{"itself":1},{"itself":2}],"b":[{"c":{}}],"d":1}')
    end

    it "leaves out a value that a throw cut short" do
      thrower = Class.new { def as_json(*) = throw(:out) }.new
      expect(encode { |json| catch(:out) { json.a [1, [thrower]] } && nil || json.b(1) }).to eq('{"b":1}')
    end
  end

  it "takes back the deferred nodes and fragments of a block that raised" do
    expect(page_json(<<~PROPS, { "_card" => "json.x 1" })).to eq(defers: [], fragments: [])
      (json.a { json.b(defer: :auto) {}; json.c with.partial("card").fragment("f"); raise "no" }) rescue nil
      json.defers json.deferred!
      json.fragments json.fragments!
    PROPS
  end

  it "takes back a partial! that raised" do
    expect(page("json.a 1; (json.partial! 'bad') rescue nil", { "_bad" => "json.b 1; raise" })).to eq('{"a":1}')
  end

  it "lets a view render again after a failure" do
    deploy("pages/show.html.erb" => <<~ERB, "pages/_doc" => "json.a { json.n 1 / n }")
      <% [0, 1].each do |n| %><%= raw((render(partial: "doc", formats: :json,
      locals: {n: n}) rescue "failed ")) %><% end %>
    ERB
    expect(visit(accept: "text/html").strip).to eq('failed {"a":{"n":1}}')
  end

  it "ends only the template on return" do
    expect(page("json.a with.partial('early'); json.b 1; return; json.c 1",
                { "_early" => "json.x 1; return; json.y 1" }))
      .to eq('{"a":{"x":1},"b":1}')
  end

  it "never changes options" do
    options = Ractor.make_shareable(
      { partial: ["row", { as: :n, locals: { unit: "m" }, fragment: "f" }], cache: ["k", { expires_in: 9 }],
        key: :itself }
    )
    dig = Ractor.make_shareable({ dig: %w[a 0] })
    expect(page("json.a(@dig) { json.array! [1], @options }", { "_row" => "json.v [n, unit]" }, options:, dig:))
      .to eq('{"a":{"v":[1,"m"],"itself":1}}')
  end
end
