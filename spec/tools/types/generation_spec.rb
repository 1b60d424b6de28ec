# frozen_string_literal: true

require_relative "../../support/typing"
require "props_template/tools/types/regeneration"

RSpec.describe "the generated types", :database do
  include Typing

  let(:folder) { Dir.mktmpdir("types", Rails.root) }
  let(:views) do
    { "pages/show" => "json.crew @crew, partial: 'pages/crew', as: :crew", "pages/_crew" => "json.id crew.id",
      "pages/crew.json.jbuilder" => "json.a @other", "pages/_unused" => "json.name sailor.name", "index" => "json.a 1" }
  end

  # Other specs leave controllers with views of their own.
  before do
    allow(Props::ViewKind).to receive(:files) do
      root = PagesController.view_paths.first.path
      Dir.glob("**/*.*", base: root).index_by { File.join(root, _1) }
    end
    deploy(views)
  end

  def generation = Props::Types::Generation.new(folder)

  def text_of(name) = File.read(File.join(folder, name))

  def files = Dir.children(folder).sort

  it "has a named type for each view and partial, an index and OpenAPI components" do
    expect(generation.write).to match(/types of 5 views and partials .* 1 of 4 values is unknown \(75% typed\)\.\z/)
    expect(files).to eq(%w[PagesCrew.ts PagesCrew2.ts PagesShow.ts PagesUnused.ts ViewIndex.ts index.ts openapi.json])
    expect(text_of("PagesShow.ts")).to include('import type { PagesCrew2 } from "./PagesCrew2.js"', "crew: PagesCrew2;")
    expect(text_of("PagesUnused.ts")).to include("name: string;")
    expect(text_of("index.ts")).to include('"pages/show": PagesShow;', "export type { PagesUnused }")
    expect(JSON.parse(text_of("openapi.json")).dig("components", "schemas", "PagesShow", "properties"))
      .to eq("crew" => { "$ref" => "#/components/schemas/PagesCrew2" })
  end

  it "is stale only after a view has changed" do
    generation.write
    deploy(views)
    expect(generation.staleness).to be_nil
    deploy(views.merge("pages/_crew" => "json.number crew.id").except("index"))
    expect(generation.staleness.scan(/\w+\.(?:ts|json)/)).to eq(%w[PagesCrew2.ts ViewIndex.ts index.ts openapi.json])
  end

  it "deletes only what it wrote" do
    generation.write
    File.write("#{folder}/mine.ts", "export {};")
    deploy(views.slice("index"))
    generation.write
    expect(files).to eq(%w[ViewIndex.ts index.ts mine.ts openapi.json])
  end

  it "replaces no file of another author" do
    File.write("#{folder}/index.ts", "export {};")
    expect { generation.write }.to raise_error(Props::Types::Error, /index.ts is in the way/)
    expect([files, text_of("index.ts")]).to eq([%w[index.ts], "export {};"])
  end

  it "names a view with a syntax error, and writes the others" do
    deploy(views.merge("pages/_crew" => "json.id 1\njson.a )"))
    expect(generation.tap(&:write).errors).to match([%r{pages/_crew.json.props:2: syntax error}])
    expect([text_of("PagesShow.ts"), text_of("PagesUnused.ts")]).to match([/crew: unknown/, /name: string/])
  end

  it "is written again when a view changes, and not before" do
    regeneration = Props::Types::Regeneration.new
    with_config(types_path: folder) do
      regeneration.call
      File.delete("#{folder}/ViewIndex.ts")
      expect { regeneration.call }.not_to(change { files })
      File.write("#{PagesController.view_paths.first.path}/pages/other.json.props", "json.b 1")
      expect { regeneration.call }.to change { files }.by(%w[PagesOther.ts ViewIndex.ts])
    end
  end
end
