# frozen_string_literal: true

require "open3"
require "props_template/jbuilder"
require "props_template/tools/types/checking/check"
require "props_template/tools/types/generation"

# Ways to get at the types of views, and the models that their specs use.
module Typing
  # Python's jsonschema shares no code with the gem. It reads pairs of a schema and documents.
  VALIDATOR = <<~PYTHON
    import json, sys
    from jsonschema import Draft202012Validator as Validator
    pairs = json.load(sys.stdin.buffer)
    for schema, _ in pairs[:20]: Validator.check_schema(schema)
    print(json.dumps([[Validator(schema).is_valid(it) for it in documents] for schema, documents in pairs]))
  PYTHON

  def self.python
    @python ||= %w[/usr/bin/python3 python3].find { system(_1, "-c", "import jsonschema", err: File::NULL) } or
      raise "These specs need Python's jsonschema. Run bin/setup --specs."
  end

  # For each pair, whether each document is valid.
  def validity(pairs)
    output, status = Open3.capture2e(Typing.python, "-c", VALIDATOR, stdin_data: JSON.generate(pairs))
    status.success? ? JSON.parse(output) : raise(output)
  end

  # Deploys +source+ as pages/show in +dialect+. So are the +others+ whose names have no extension.
  def deploy_in(dialect, source, others = {})
    deploy(others.merge("pages/show" => source).transform_keys { _1.include?(".") ? _1 : "#{_1}.json.#{dialect}" })
  end

  # The page's type in TypeScript, on one line, with each partial's type after it.
  def typescript(name = "pages/show")
    emitter = Props::Types::TypeScript.new(names = Props::Types::Names.new)
    catalog = Props::Types::Catalog.new
    types = [emitter.type(catalog.view(name).last.shape)]
    raise catalog.errors.first if catalog.errors.any?

    while (definition = emitter.referred[types.size - 1])
      types << "#{names[definition]} = #{emitter.type(definition.shape)}"
    end
    types.join(" where ").squish.gsub("; }", " }").gsub("{ [key: string]: never }", "{}")
  end

  # Runs the block in a fork, as an application that has +files+ and the routes of `resources :ships`. Its Ruby files
  # are loaded in their order.
  def in_application(files, routes: nil)
    crews
    root = Pathname(Dir.mktmpdir("views", Rails.root))
    files.each { |name, text| root.join(name).tap { _1.dirname.mkpath }.binwrite(text) }
    in_fork do
      move_to(root, files.keys.grep(/\.rb\z/))
      Rails.application.routes.draw { routes ? instance_eval(routes) : resources(:ships) }
      yield root
    end
  end

  def move_to(root, scripts)
    Rails.application.config.root = root
    [ApplicationController, PagesController, ApiController].each { _1.view_paths = ["#{root}/app/views"] }
    scripts.each { |name| silence_warnings { load root.join(name).to_s } }
  end

  # The type of ships/show in +files+, and what is wrong with its response.
  def ship_type(files)
    in_application(files) do
      json = JSON.parse(visit("/ships/#{Sailor.find_by!(name: "Ada").id}"))
      [typescript("ships/show"), mismatches("ships/show", json).map(&:inspect)]
    end
  end

  def mismatches(name, json)
    definition = Props::Types::Catalog.new.view(name).last
    findings = Props::Types::Validation.new.findings(definition.shape, json, definition.place)
    findings.grep(Props::Types::Validation::Mismatch)
  end

  # Rows with every column filled, and with none.
  def crews
    Crew.first or Crew.create!(name: "Red").then do |crew|
      crew.sailors.create!(name: "Ada", nick: "A", age: 36, pay: "1.5", height: 1.7, awake: true, rank: :mate,
                           born_on: Date.new(2000), notes: { "a" => [1] }, mentor: crew.sailors.create!(name: "Lin"))
      Crew.create!(name: "Empty")
    end
    Crew.order(:id)
  end

  def assigns = { crews:, crew: crews.first, sailors: Sailor.order(:id), sailor: Sailor.last, other: { "z" => [1] } }
end

unless ENV["NO_DATABASE"]
  ActiveRecord::Schema.define do
    drop_table :sailors, if_exists: true
    create_table(:crews, force: true) { |table| table.string :name, null: false }
    create_table :sailors do |table|
      table.references :crew, null: false, foreign_key: true
      table.references :mentor
      table.string :name, null: false
      table.string :nick, :type
      table.integer :age, :rank
      table.decimal :pay, precision: 8, scale: 2
      table.float :height
      table.boolean :awake
      table.date :born_on
      table.json :notes
      table.timestamps
    end
  end

  class Crew < ActiveRecord::Base
    has_many :sailors
    has_one :sailor
    composed_of :badge, class_name: "String", mapping: %w[name to_s] # It brings a `reload` of its own.
  end

  class Sailor < ActiveRecord::Base
    FIELDS = %i[id name].freeze

    attribute :notes, :json if DATABASE in :mysql2 | :trilogy # MariaDB reports such a column as text.

    belongs_to :crew
    belongs_to :mentor, class_name: "Sailor", optional: true
    has_many :pupils, class_name: "Sailor", foreign_key: :mentor_id
    ActiveRecord::VERSION::MAJOR < 7 ? enum(rank: %i[hand mate]) : enum(:rank, %i[hand mate])
    alias_attribute :called, :name
    scope :adult, -> { where(age: 18..) }

    def label = [name, age]
  end

  class Cook < Sailor
    def height = "tall"
  end
end
