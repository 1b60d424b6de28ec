# frozen_string_literal: true

require_relative "../../support/own_process"

RSpec.describe "the types of what Rails' engines and common gems add", :database do
  include OwnProcess

  # The JSON Schema's types of each of +values+, which must hold for what the view renders.
  def types(values, script, before:)
    view = values.map.with_index { |code, index| "json.v#{index} #{code}" }.join("\n")
    schema, page = own_process({ "show.json.jbuilder" => view }, <<~RUBY, before:).last(2).map { JSON.parse(_1) }
      #{script}
      say Props.schema("pages/show")["properties"].values.map { _1["type"] }.to_json
      say JSON.parse(get("show")).values.to_json
    RUBY
    values.zip(schema, page)
  end

  it "knows attachments and rich text", if: Gem::Specification.find_all_by_name("actiontext").any? do
    before = <<~RUBY
      %w[active_job/railtie active_storage/engine action_text/engine].each { require _1 }
      Own.config.active_storage.service_configurations = { disk: { service: "Disk", root: "\#{Dir.pwd}/files" } }
      Own.config.active_storage.service = :disk
      Own.config.active_storage.variant_processor = :disabled if Rails.gem_version >= Gem::Version.new("8.1")
      Own.config.active_job.queue_adapter = :test
    RUBY
    script = <<~RUBY
      [ActiveStorage, ActionText].each { |it| Dir[it::Engine.root.join("db/migrate/*")].each { load _1 } }
      ActiveRecord::Migration.verbose = false
      [CreateActiveStorageTables, CreateActionTextTables].each { _1.migrate(:up) }
      Book.class_eval { has_one_attached(:cover) && has_many_attached(:scans) && has_rich_text(:blurb) }
      Book.first.scans.attach(io: StringIO.new("abc"), filename: "a.txt")
      Book.first.update!(blurb: "<b>a</b>")
    RUBY
    values = %w[cover.attached? cover.filename scans.attached? scans.first&.byte_size blurb.to_plain_text blurb?]
    expect(types(values.map { "Book.first!.#{_1}" }, script, before:).map { _1.drop(1) }).to eq(
      [["boolean", false], [%w[string null], nil], ["boolean", true], [%w[integer null], 3], %w[string a],
       ["boolean", true]]
    )
  end

  it "knows Kaminari's pages", if: Gem::Specification.find_all_by_name("kaminari").any? do
    values = %w[current_page total_pages total_count next_page prev_page last_page? first&.id]
    found = types(values.map { "Book.order(:id).page(1).per(1).#{_1}" }, "", before: "require 'kaminari'")
    expect(found.map { _1.drop(1) }).to eq(
      [["integer", 1], ["integer", 2], ["integer", 2], [%w[integer null], 2], [%w[integer null], nil],
       ["boolean", false], [%w[integer null], 1]]
    )
  end
end
