# frozen_string_literal: true

RSpec.describe "the record reader's guards", :database do
  include_context "with a parcel"

  def loop_of(line, parcels) = page("json.array!(@parcels) { |parcel| #{line} }", parcels:)

  # Each method, with a line whose plain way passes through it.
  {
    "Parcel#_read_attribute" => "json.a parcel.name",
    "Parcel#read_attribute" => "json.a parcel[:name]",
    "Parcel#attribute?" => "json.a parcel.paid?",
    "Parcel#cache_version" => "json.cache!(parcel) {}",
    "ActiveSupport::Cache.expand_cache_key" => "json.cache!(parcel) {}",
    "ActiveModel::LazyAttributeSet#fetch_value" => "json.a parcel.name",
    "ActiveModel::Type::String#deserialize" => "json.a parcel.name",
    "ActiveModel::Type::Value#cast" => "json.a parcel.weight",
    "ActiveModel::Type::DateTime#cast_value" => "json.a parcel.created_at",
    "ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter#deserialize" => "json.a parcel.created_at",
    "ActiveSupport::TimeWithZone#as_json" => "json.a parcel.created_at",
    "ActiveSupport::TimeWithZone#utc_offset" => "json.a parcel.created_at",
    "ActiveSupport::TimeWithZone#to_i" => "json.a parcel.created_at.to_i",
    "ActiveSupport::TimeWithZone#formatted_offset" => "json.a parcel.created_at.to_s",
    "Time#in_time_zone" => "json.a parcel.created_at",
    "Date#as_json" => "json.a parcel.due_on",
    "Date#iso8601" => "json.a parcel.due_on.iso8601",
    "BigDecimal#as_json" => "json.a parcel.price",
    "BigDecimal#to_f" => "json.a parcel.price.to_f",
    "String#blank?" => "json.a parcel.name?",
    "ActiveSupport::JSON.decode" => "json.a parcel.details",
    "JSON.parse" => "json.a parcel.details"
  }.each do |method, line|
    it "let a patch to #{method} see every row" do
      plain, short = in_fork do
        calls = spy_on(method)
        [false, true].map do |shortcuts|
          few, many = [2, 2, 22].map { |rows| calls_for(line, rows, calls, shortcuts) }.last(2)
          many - few
        end
      end
      expect(short).to eq(plain).and be >= 20
    end
  end

  # Gives an Array that grows with each call.
  def spy_on(method)
    owner, kind, name = method.partition(/[#.]/)
    owner = kind == "#" ? owner.constantize : owner.constantize.singleton_class
    calls = []
    spy = Module.new { ruby2_keywords(define_method(name) { |*given, &block| calls.push(1) && super(*given, &block) }) }
    owner.prepend(spy)
    calls
  end

  def calls_for(line, rows, calls, shortcuts)
    parcels = Array.new(rows) { model.first }
    calls.clear
    Time.use_zone("Berlin") { with_config(shortcuts:) { loop_of(line, parcels) } }
    calls.size
  end

  enum = ->(name, values) { ActiveRecord::VERSION::MAJOR < 7 ? Parcel.enum(name => values) : Parcel.enum(name, values) }
  generated = -> { Parcel.instance_method(:name).owner }
  to_s_has_formats = Rails.gem_version < Gem::Version.new("7.1")
  primary_key = ActiveRecord::AttributeMethods::PrimaryKey
  database = -> { ActiveRecord.respond_to?(:default_timezone=) ? ActiveRecord : ActiveRecord::Base }

  # Each change to the application, with a line that it bears on.
  {
    "parse_json_times" => ["json.a parcel.details", lambda {
      Parcel.first.update!(details: { at: "2025-01-01T00:00:00Z" })
      ActiveSupport.parse_json_times = true
    }],
    "BigDecimal.limit" => ["json.a parcel.price", -> { BigDecimal.limit(1) }],
    "a decimal of 300 digits" => ["json.a parcel.price", -> { Parcel.attribute :price, :decimal, precision: 300 }],
    "a decimal with a scale below zero" => ["json.a parcel.price", -> { Parcel.attribute :price, :decimal, scale: -1 }],
    "local times in the database" => ["json.a parcel.created_at", lambda {
      ENV["TZ"] = "Asia/Tokyo"
      database.call.default_timezone = :local
    }],
    "a default format for times" => ["json.a parcel.created_at.to_s", -> { Time::DATE_FORMATS[:default] = "%d.%m." }],
    "a default format for dates" => ["json.a parcel.due_on.to_s", -> { Date::DATE_FORMATS[:default] = "%d.%m." }],
    "one type's own cast" => ["json.a parcel.name", lambda {
      Parcel.attribute :name, ActiveModel::Type::String.new.tap { _1.define_singleton_method(:deserialize) { |_| "x" } }
    }],
    "a time of day" => ["json.a parcel.created_at", -> { Parcel.attribute :created_at, :time }],
    "a locking column of Floats" => ["json.a parcel.weight", -> { Parcel.locking_column = "weight" }],
    "an enum of Floats" => ["json.a parcel.weight", -> { enum.call(:weight, { light: 1, heavy: 2 }) }],
    "an enum of Strings over Integers" => ["json.a parcel.count", -> { enum.call(:count, { few: "3" }) }],
    "an alias that has a column's name" => ["json.a parcel[:name]", -> { Parcel.alias_attribute :name, :notes }],
    "another primary key" => ["json.a parcel[:id]; json.b parcel.id", -> { Parcel.primary_key = "count" }],
    "no primary key" => ["json.a parcel.id", -> { Parcel.primary_key = nil }],
    "a query method of an enum" => ["json.a parcel.paid?", -> { enum.call(:count, { paid: 0, due: 3 }) }],
    "a private reader" => ["json.a parcel.name", -> { generated.call.__send__(:private, :name) }],
    "a private id" => ["json.a parcel.id", -> { primary_key.__send__(:private, :id) }],
    "a private query method" => ["json.a parcel.paid?", -> { generated.call.__send__(:private, :paid?) }],
    "a reader put among the generated" => ["json.a parcel.name", -> { generated.call.define_method(:name) { "own" } }],
    "an alias put among the generated" => ["json.a parcel.name", -> { generated.call.alias_method(:name, :notes) }],
    "a private cast" => ["json.a parcel.weight", lambda {
      ActiveModel::Type::Float.prepend(Module.new { private define_method(:cast_value) { |_| 0.5 } })
    }],
    "an override beneath store_model's" => ["json.a parcel.name", lambda {
      Parcel.define_method(:_read_attribute) { |name| name == "name" ? "own" : super(name) }
      harmless = Module.new { def _read_attribute(*) = super.itself }
      Parcel.prepend(Object.const_set(:StoreModel, Module.new).const_set(:Base, harmless))
    }],
    "an as_json of decimals that is written in C" => ["json.a parcel.price", lambda {
      BigDecimal.alias_method :as_json, :to_f
    }],
    "times that are not in ISO 8601" => ["json.a parcel.created_at; json.b parcel.due_on", lambda {
      ActiveSupport.use_standard_json_time_format = false
    }],
    "digits for a call that takes none" => ["json.a parcel.due_on.iso8601(3)", -> {}],
    "calls that a type lacks" => ["json.a parcel.price.utc.to_i", -> {}],
    "calls with no native form" => ["json.a parcel.price.to_i.to_s; json.b parcel.paid?.to_s", -> {}],
    "a call that a type lacks" => ["json.a parcel.paid.to_i", -> {}],
    "a query of an enum or of JSON" => ["json.a parcel.state?; json.b parcel.details?", lambda {
      Parcel.first.update!(state: "open", details: {})
    }],
    "cache versioning that is off" => ["json.cache!(parcel) {}", lambda {
      Parcel.update_all(due_on: "2999-01-01")
      Parcel.alias_attribute :updated_on, :due_on
      Parcel.reset_column_information
      Parcel.cache_versioning = false
    }],
    "RAILS_CACHE_ID" => ["json.cache!(parcel) {}", -> { ENV["RAILS_CACHE_ID"] = "one" }],
    "RAILS_APP_VERSION" => ["json.cache!(parcel) {}", -> { ENV["RAILS_APP_VERSION"] = "one" }],
    "another format of cache versions" => ["json.cache!(parcel) {}", -> { Parcel.cache_timestamp_format = :number }]
  }.each do |subject, (line, change)|
    it "give the plain way's answer under #{subject}" do
      plain, short = in_fork { both_ways(line, &change) }
      expect(short).to eq(plain)
    end
  end

  # The page and its cache keys. The block's changes to the table are taken back.
  def both_ways(line)
    answers = nil
    model.transaction do
      yield
      answers = [false, true].map do |shortcuts|
        Rails.cache.clear
        [with_config(shortcuts:) { outcome { loop_of(line, Array.new(2) { model.take }) } }, stored_keys]
      end
      raise ActiveRecord::Rollback
    end
    answers
  end

  it "leave a column alone whose name Rails also generates for another" do
    model.connection.create_table(:labels, force: true) { _1.string :text_was, :text }
    label = stub_const("Label", Class.new(ActiveRecord::Base))
    label.insert_all([{ text: "now", text_was: "before" }])
    expect(reasons_of("json.a @label.text_was", label: label.first)).to match([/also generates that name/])
  end

  # Each change to the application, with a line that it bears on and the cause that a user is told.
  {
    "an enum of Strings over Integers" =>
      ["json.a @parcel.count", /enum's values/, -> { enum.call(:count, { few: "3" }) }],
    "BigDecimal.limit" => ["json.a @parcel.price", /rounded/, -> { BigDecimal.limit(1) }],
    "a precision that is no Integer" =>
      ["json.a @parcel.price", /rounded/, -> { Parcel.attribute :price, :decimal, precision: 8.0 }],
    "a patched as_json" =>
      ["json.a @parcel.due_on", /Date#as_json .* is not Rails' own/, -> { Date.define_method(:as_json) { |*| 1 } }],
    "a parser that gives decimals" => ["json.a @parcel.details", /parsed in another way/, lambda {
      JSON.instance_eval("def parse(*) = [1.25r]", "/other/json/common.rb") # rubocop:disable Style/EvalWithLocation
    }],
    "a query of an enum" => ["json.a @parcel.state?", /no native form/, -> {}],
    "no primary key" => ["json.a @parcel.id", nil, -> { Parcel.primary_key = nil }],
    "a method that is no column" => ["json.a @parcel.label", nil, -> { Parcel.define_method(:label) { 1 } }],
    "a default format for dates" => ["json.a @parcel.due_on.to_s", (/default format/ if to_s_has_formats), lambda {
      Date::DATE_FORMATS[:default] = "%d"
    }],
    "a default format of another name" => ["json.a @parcel.due_on.to_s", nil, -> { Date::DATE_FORMATS[:own] = "%d" }]
  }.each do |subject, (line, cause, change)|
    it "give #{cause ? "the" : "no"} reason for #{subject}" do
      reasons = in_fork { change.call.then { reasons_of(line, parcel: model.take) } }
      expect(reasons).to match([cause].compact)
    end
  end

  it "follow a zone of the application's own class" do
    tokyo = ActiveSupport::TimeZone["Tokyo"]
    moving = Class.new(ActiveSupport::TimeZone) do
      define_method(:period_for_utc) { |time| time.day == 2 ? tokyo.period_for_utc(time) : super(time) }
    end
    parcels = -> { [1, 2].map { |day| model.instantiate("created_at" => "2025-07-0#{day} 00:00:00") } }
    zone = moving.create("Berlin")
    json = Time.use_zone(zone) { same_both_ways { loop_of("json.a parcel.created_at", parcels.call) } }
    expect(json).to include("+02:00", "+09:00")
  end

  it "leave an object with ActiveModel's attributes alone" do
    form = Class.new { include ActiveModel::Attributes }
    form.attribute :name, :string, default: "a"
    expect(loop_of("json.cache!(parcel) { json.a parcel.name }", [form.new])).to eq('[{"a":"a"}]')
  end

  it "need no ActiveRecord for such an object, and load none for any other" do
    script = <<~RUBY
      form = Class.new { def self.attribute_types = {} }.new
      Props.encode { |json| json.extract! form, :to_s }
      require "active_record"
      Props.encode { |json| json.extract! Object.new, :to_s }
      print ActiveRecord.autoload?(:Base)
    RUBY
    expect(run_ruby(script)).to end_with("active_record/base")
  end

  it "see a type that is replaced in place by an equal one" do
    model = Class.new(Parcel)
    shouting = model.attribute_types["name"].dup.tap { _1.define_singleton_method(:deserialize) { |_| "LOUD" } }
    pages = Array.new(2) do
      page("json.a @parcel.name", parcel: model.first).tap { model.define_attribute("name", shouting) }
    end
    expect(pages.map { _1.include?("LOUD") }).to eq([false, true])
  end

  it "are off on a Rails that keeps attributes in another way" do
    allow(Props::AttributeStorage).to receive(:known?).and_return(false)
    Props::VerdictTable.clear
    expect(reasons_of("json.a @parcel.name", parcel: model.first)).to match([/this version of Rails/])
  ensure
    Props::VerdictTable.clear
  end
end
