# frozen_string_literal: true

require_relative "../../support/typing"

RSpec.describe "the OpenAPI document", :database do
  include Typing

  let(:controllers) { <<~RUBY }
    class ShipsController < ApplicationController
      before_action(except: :index) { head :unauthorized unless params[:token] }

      def index = @ships = Sailor.where(params.permit(:name, age: [])).limit(params.fetch(:limit, 9))
      def show = @sailor = Sailor.find(params[:id])
      def edit; end
      def new = (self.status = :accepted) && render(:index)
      rescue_from(KeyError) { render :index, status: :gone }
      def destroy = head(:no_content)

      def create
        @sailor = Sailor.new(name: params[:name])
        respond_to do |format|
          format.html { render :edit, status: :conflict }
          format.json { @sailor.save ? render(:show, status: :created) : render(json: [], status: 422) }
        end
      end

      def update = render(partial: "ship", locals: { ship: Crew.first! }, status: params[:status])
    end

    module Api
      class PortsController < ActionController::API
        def show = render("ships/index")
      end
    end
  RUBY
  let(:files) do
    { "app/controllers/all.rb" => controllers, "app/views/ships/edit.html.erb" => "",
      "app/views/ships/index.json.jbuilder" => "json.array! @ships, :id", "app/views/ships/_ship.json.props" => <<~SHIP,
        json.name ship.name
      SHIP
      "app/views/ships/show.json.jbuilder" => <<~SHOW }
        # frozen_string_literal: true

        # One ship,
        # in full.

        # When it was built.
        # TODO: Ask the yard,
        # some day.
        json.built_on @sailor.born_on
        # Both of these.
        json.extract! @sailor, :id, :created_at
        json.token SecureRandom.uuid
      SHOW
  end
  let(:routes) { "resources :ships; namespace(:api) { get '(/:locale)/ports/*name', to: 'ports#show' }" }

  def document(more = {}, name: "app/javascript/types/views/openapi.json", settings: {}, drawn: routes)
    in_application(files.merge(more), routes: drawn) do |root|
      Props.config.openapi_documents = settings
      Props::Types::Generation.new.write
      JSON.parse(root.join(name).read)
    end
  end

  # Its id, its parameters, and the schema of each status.
  def outline(operation)
    schemas = operation["responses"].transform_values { _1.dig("content", "application/json", "schema") }
    [operation["operationId"], operation["parameters"].to_a.map { _1.values_at("in", "name").join(" ") },
     schemas.transform_values { |schema| schema&.fetch("$ref", nil)&.split("/")&.last || schema }]
  end

  it "has each route whose action has a JSON view, with what the action spells out" do
    update = [["path id"], { "401" => nil, "default" => "ShipsShip" }]
    expect(document["paths"].transform_values { |verbs| verbs.transform_values { outline(_1) } }).to eq(
      "/api/ports/{name}.json" => { "get" => ["apiPortsShow2", ["path name"], { "200" => "ShipsIndex" }] },
      "/api/{locale}/ports/{name}.json" =>
        { "get" => ["apiPortsShow", ["path locale", "path name"], { "200" => "ShipsIndex" }] },
      "/ships.json" => { "get" => ["shipsIndex", ["query age", "query limit", "query name"], { "200" => "ShipsIndex" }],
                         "post" => ["shipsCreate", [], { "201" => "ShipsShow", "401" => nil, "422" => {} }] },
      "/ships/new.json" => { "get" => ["shipsNew", ["query token"], { "202" => "ShipsIndex", "401" => nil }] },
      "/ships/{id}.json" =>
        { "get" => ["shipsShow", ["path id", "query token"], { "200" => "ShipsShow", "401" => nil }],
          "patch" => ["shipsUpdate", *update], "put" => ["shipsUpdate2", *update] }
    )
  end

  it "has formats and descriptions, and leaves objects open" do
    expect(document.dig("components", "schemas", "ShipsShow")).to eq(
      "type" => "object", "description" => "One ship, in full.", "required" => %w[built_on id created_at token],
      "properties" => {
        "built_on" => { "type" => %w[string null], "format" => "date", "description" => "When it was built." },
        "id" => { "type" => "integer" }, "created_at" => { "type" => "string", "format" => "date-time" },
        "token" => { "type" => "string", "format" => "uuid" }
      }
    )
  end

  it "has the statuses and the parameters that the tests saw" do
    stored = File.read("#{__dir__}/../../fixtures/learned_types_v1.json")
    expect(outline(document({ "config/learned_types.json" => stored }).dig("paths", "/ships/{id}.json", "get")).drop(1))
      .to eq([["path id", "query page", "query token"],
              { "200" => "ShipsShow", "401" => nil, "410" => "ShipsIndex" }])
  end

  it "spells a path so that it asks for JSON, and leaves out one that cannot" do
    drawn = <<~RUBY
      root "ships#index"
      { "a.json" => {}, "b" => { defaults: { format: :json } }, "c" => { format: false }, "d" => { format: true },
        "e" => { constraints: { format: "xml" } }, "f" => { defaults: { format: :xml } }, "g/:one" => {} }
        .each { |path, options| get path, to: "ships#index", **options }
      post "g/:other", to: "ships#index"
      get "h/:name", to: "ships#index", constraints: { name: /.*/ }
      match "i", to: "ships#index", via: :all
    RUBY
    paths = document(drawn:)["paths"]
    expect(paths.transform_values(&:keys)).to eq(
      { **%w[/ /a.json /b /c /d.json /f.json /h/{name}].index_with(%w[get]),
        "/g/{one}.json" => %w[get post], "/i.json" => %w[get post put patch delete] }
    )
    asking = paths.select { |_, verbs| verbs["get"]["parameters"].any? { _1["schema"]["const"] == "json" } }
    expect(asking.keys).to eq(%w[/ /c /h/{name}])
  end

  it "has the answers of each route that a path can reach, and of no other" do
    drawn = <<~RUBY
      get "a/:id", to: "ships#show", constraints: { id: /\\d+/ }
      get "a/:name", to: "ships#index"
      get "a/:never", to: "ships#new"
      get "b", to: "ships#destroy"
      get "b", to: "ships#index"
    RUBY
    paths = document(drawn:)["paths"]
    either = { "anyOf" => %w[ShipsShow ShipsIndex].map { { "$ref" => "#/components/schemas/#{_1}" } } }
    expect(paths.transform_values { outline(_1["get"]).last })
      .to eq("/a/{id}.json" => { "200" => either, "401" => nil })
  end

  it "keeps back comments that are not meant for a reader of the API" do
    comments = ["Fine. TODO: hide it", "todo: hide it", "steep:ignore", ":nocov:", "rbs_inline: enabled",
                "@deprecated Ask\n# the yard", "if admin?\n#   json.a 1\n# end", "Copyright Yard Ltd",
                "Note: in metres"]
    view = comments.map.with_index { |text, index| "# #{text}\njson.a#{index} 1" }.join("\n")
    found = document({ "app/views/ships/show.json.jbuilder" => view }).dig("components", "schemas", "ShipsShow")
    expect(found["properties"].values.filter_map { _1["description"] }).to eq(["Note: in metres"])
  end

  it "takes a path's types out with the path, and numbers a partner's types by that document alone" do
    more = { "config/api.yml" => "paths: { /api/v1/secret.json: null }",
             "app/views/admin/a.json.props" => "json.partial! 'ships/ship', ship: Sailor.new" }
    drawn = "get 'api/v1/secret', to: 'ships#show'; put 'api/v1/a', to: 'ships#update'; get 'api/v1.1', to: 'ships#new'"
    settings = { "a.json" => { only: "api/v1", merge: "config/api.yml" } }
    found = document(more, drawn:, name: "a.json", settings:)
    expect([found["paths"].keys, found.dig("components", "schemas").keys]).to eq([["/api/v1/a.json"], %w[ShipsShip]])
  end

  it "can be limited to a namespace, and takes a hand-written part" do
    own = <<~YAML
      info: { title: Ports, version: 2027-01-02 }
      paths:
        /api/{locale}/ports/{name}.json:
        /api/ports/{name}.json:
          get:
            parameters: [{ name: name, in: path, description: The port }, { name: X-Key, in: header }]
            responses: { 404: { description: No such port } }
    YAML
    settings = { "public/api.json" => { only: "api", merge: "config/api.yml" } }
    found = document({ "config/api.yml" => own }, name: "public/api.json", settings:)
    get = found.dig("paths", "/api/ports/{name}.json", "get")
    expect([found["info"], found["paths"].keys, found.dig("components", "schemas").keys, get["responses"].keys])
      .to eq([{ "title" => "Ports", "version" => "2027-01-02" }, ["/api/ports/{name}.json"], %w[ShipsIndex],
              %w[200 404]])
    expect(get["parameters"])
      .to match([include("required" => true, "description" => "The port"), include("in" => "header")])
  end

  {
    { only: "ap" } => "the namespace ap, in which no route",
    { merge: "config/none.yml" } => "config/none.yml cannot be",
    { merge: "config/bad.yml" } => "config/bad.yml cannot be read",
    { merge: "config/list.yml" } => "must hold a mapping",
    { merge: "config/miss.yml" } => "takes out /ships, which the document does not have",
    { merge: "config/used.yml" } => "refers to .*ShipsIndex, which is not there",
    { namespace: "api" } => "must give only: and merge:", { only: nil } => "must give only: and merge:"
  }.each do |options, problem|
    it "says what is wrong with #{options}" do
      more = { bad: "a: [", list: "[]", miss: "paths: { /ships: }", used: "components: { schemas: { ShipsIndex: } }" }
      expect { document(more.transform_keys { "config/#{_1}.yml" }, settings: { "a.json" => options }) }
        .to raise_error(/#{problem}/)
    end
  end
end
