# frozen_string_literal: true

require "props_template/jbuilder"
require_relative "../support/library"

RSpec.describe "a repeated key, which version 3 of the json gem refuses unless it is told not to" do
  # For the versions that know no such option.
  refusing = Class.new(Hash) do
    def []=(key, _value)
      key?(key) ? raise(JSON::ParserError, "duplicate key") : super
    end
  end

  before do
    allow(JSON).to receive(:parse).and_wrap_original do |parse, text, **options|
      parse.call(text, object_class: refusing, allow_duplicate_key: false) unless options[:allow_duplicate_key]
      parse.call(text, **options)
    end
  end

  it "may stand in raw JSON inside an object that converts its parts" do
    expect(Struct.new(:raw).new(Props.raw('{"a":1,"a":2}')).as_json).to eq("raw" => { "a" => 2 })
  end

  it "may stand in what attributes! gives" do
    deploy("pages/show.json.jbuilder" => "json.partial! 'pages/twice'; json.b json.attributes!['in']",
           "pages/_twice" => "json.in { json.a 1; json.a 2 }")
    expect(visit).to end_with('"b":{"a":2}}')
  end

  it "is allowed wherever the gem parses JSON that it wrote" do
    parsers = Library.sources.select { _1.text.match?(/^[^#"]*JSON\.parse\(/) }
    expect(parsers.map(&:path)).to contain_exactly("json_text", "document/host") # The host follows a column's reader.
  end
end
