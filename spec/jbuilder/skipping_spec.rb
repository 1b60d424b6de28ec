# frozen_string_literal: true

require "props_template/jbuilder"

RSpec.describe "what a Jbuilder view skips under a choice of fields" do
  def without_a(source, partial = "", **assigns)
    deploy("pages/show.json.jbuilder" => source, "pages/_part.json.jbuilder" => partial)
    visit(**assigns) { render except: "a" }
  end

  it "keeps the effect of ignore_nil! in a block or a partial that is not chosen" do
    expect(without_a("json.a { json.ignore_nil!; json.x 1 }; json.b nil")).to eq("{}")
    expect(without_a("json.a { json.partial! 'pages/part' }; json.b nil", "json.ignore_nil!; json.x 1")).to eq("{}")
  end

  it "keeps the effect of ignore_nil! in a helper" do
    deploy("pages/show.json.jbuilder" => "json.a { terse(json) }; json.b nil")
    own = controller { helper { def terse(json) = json.ignore_nil! } }
    expect(visit("/own", own:) { render except: "a" }).to eq("{}")
  end

  it "still skips after an ignore_nil! that starts the view" do
    expect(without_a("json.key_format! :downcase; json.ignore_nil!; json.a { raise 'ran' }; json.b nil")).to eq("{}")
  end

  it "shows target! all that the view has set" do
    expect(without_a("json.a 1; json.size json.target!.size")).to eq('{"size":7}')
  end
end
