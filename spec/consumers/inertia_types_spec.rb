# frozen_string_literal: true

RSpec.describe "the type of an Inertia page" do
  before { require "props_template/jbuilder" }

  # Each key's path, with a question mark if it may be absent.
  def keys(schema, prefix = "")
    schema["properties"].to_h.flat_map do |key, inner|
      ["#{prefix}#{key}#{"?" unless schema["required"]&.include?(key)}", *keys(inner, "#{prefix}#{key}.")]
    end
  end

  def keys_of(source, dialect = "props")
    deploy("pages/show.json.#{dialect}" => source)
    keys(Props.schema("pages/show"))
  end

  %w[props jbuilder].each do |dialect|
    it "lets the deferred and optional props of a #{dialect} view be absent" do
      expect(keys_of(<<~RUBY, dialect)).to eq(%w[a? b? c d d.e? d.f g? g.h?])
        inertia_props defer: { a: { group: "side" } }, optional: [:b, "d.e", "g.h"], merge: :c
        json.a 1; json.b 1; json.c 1; json.d { json.e 1; json.f 1 }; json.g { json.h 1 }
      RUBY
    end
  end

  it "lets any prop be absent if the paths are computed" do
    expect(keys_of("inertia_props defer: @slow; json.a 1")).to eq(%w[a?])
  end

  it "lets a deferred node be absent only beside inertia-rails" do
    source = "json.a(defer: :auto) { json.b 1 }"
    expect(keys_of(source).first).to eq("a")
    stub_const("InertiaRails", Module.new)
    expect(keys_of(source).first).to eq("a?")
  end
end
