# frozen_string_literal: true

RSpec.describe "the example application's OpenAPI document" do
  let(:root) { Dir.mktmpdir("partner", Rails.root) }

  before do
    partner = "#{__dir__}/partner"
    FileUtils.cp([*Dir["#{partner}/*.*"], "#{Processes::PROJECT}/example/client/types/openapi.json"], root)
    File.symlink(File.realpath("#{partner}/node_modules"), "#{root}/node_modules")
  end

  def tool(name, *arguments) = attempt("node_modules/.bin/#{name}", *arguments, chdir: root)

  def validate = tool("validate-api", "openapi.json").then { |output, passed| [JSON.parse(output), passed] }

  def generate = run!(*%w[node_modules/.bin/openapi-typescript openapi.json -o schema.ts], chdir: root)

  def tsc = tool("tsc", "--strict")

  def edit(name, changes)
    File.write("#{root}/#{name}", File.read("#{root}/#{name}").gsub(Regexp.union(changes.keys), changes))
  end

  it "passes an independent validator until it is broken" do
    expect(validate).to eq([{ "valid" => true }, true])

    edit("openapi.json", "schemas/OrdersOrder" => "schemas/Missing")
    expect(validate).to match([include("errors" => /Missing/), false])

    edit("openapi.json", "schemas/Missing" => "schemas/OrdersOrder", '"in": "path"' => '"in": "nowhere"')
    expect(validate).to match([include("errors" => include(include("instancePath" => %r{parameters/0/in}))), false])
  end

  it "gives a client that compiles, and reads the running application" do
    generate
    expect(tsc).to eq(["", true])

    server = Processes::Server.puma("#{Processes::PROJECT}/example/config.ru")
    script = "import { read } from './client.js'; console.log(JSON.stringify(await read('#{server.url}')))"
    expect(JSON.parse(run!("node", "--input-type=module", "--eval", script, chdir: root))).to match(
      "totals" => (1..25).map { _1 * 2.5 },
      "order" => { "state" => "On its way", "total" => 5, "placed_at" => /\A\d{4}-.*Z\z/,
                   "url" => "#{server.url}/orders/2", "lines" => [{ "name" => "Part 2" }, { "name" => "Postage" }] },
      "title" => "Café notes"
    )
  ensure
    server&.stop
  end

  it "gives a client that refuses a wrong path, parameter, key or type" do
    generate
    edit("client.ts", '"/posts/{id}.json"' => '"/drafts/{id}.json"', 'id: "2"' => 'slug: "2"')
    expect(tsc).to match([include(%('"/drafts/{id}.json"' is not assignable), "'slug' does not exist"), false])

    FileUtils.cp("#{__dir__}/partner/client.ts", root)
    edit("client.ts", "post.title" => "post.heading", "number[]" => "string[]")
    expect(tsc).to match([include("'heading' does not exist", "'number' is not assignable to type 'string'"), false])
  end
end
