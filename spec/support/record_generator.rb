# frozen_string_literal: true

require_relative "record_choices"

# A random table, rows, model and view. The values are SQL, so that they can be what no model would write.
class RecordGenerator
  include RecordChoices

  JSON_SETTINGS = [{ use_standard_json_time_format: false }, { parse_json_times: true }].freeze
  OPTIONS = ["{}", "{key: :id}", "{key: :the_field1}", "{cache: ->(row) { row }}",
             "{cache: ->(row) { [1, row] }}"].freeze

  def initialize(seed)
    @seed = seed
    @random = Random.new(seed)
    kinds = COLUMNS + (DATABASE == :postgresql ? POSTGRESQL_COLUMNS : [])
    @columns = (1..6).to_h do |n|
      [:"the_field#{n}", pick(*kinds)]
    end.merge(updated_at: [:datetime, { precision: 6 }, TIMES])
    @model_changes = Array.new(pick(0, 0, 1, 2)) { [pick(*MODEL_CHANGES), pick(*names)] }
    @record_changes = Array.new(8) { [pick(*RECORD_CHANGES), pick(*names)] if chance(0.2) }
    @selected = pick("*", "*", "*", "*", "id, the_field1, updated_at",
                     "id, the_field2 AS the_field1, the_field1 AS the_field2, updated_at")
  end

  def names = @columns.keys

  def create_table(connection)
    connection.create_table(table, force: true) do |it|
      @columns.each do |name, (type, options)|
        it.column(name, type, **options)
      end
    end
    8.times do
      values = @columns.map { |name, (*, choices)| sql_value(connection, choices, odd_share(name)) }
      connection.execute("INSERT INTO #{table} (#{names.join(",")}) VALUES (#{values.join(",")})")
    end
  end

  def table = "generated_#{@seed}"

  # A new model and new records each time, as reading changes a record.
  def records
    base = Class.new(ActiveRecord::Base) { def self.name = "Generated" }.tap { _1.table_name = table }
    model = Class.new(base) { def self.name = "Changed" }
    @model_changes.each { |change, name| change_model(model, name, &change) }
    model.select(@selected).order(:id).zip(@record_changes).map do |record, (change, name)|
      change ? change.call(record, name) : record
    rescue StandardError
      record # The row lacks that attribute, or holds what cannot be cast.
    end
  end

  def view
    @view ||= <<~PROPS
      #{pick("", "", "json.ignore_nil!", "json.key_format! camelize: :lower")}
      json.array!(@records, #{pick(*OPTIONS)}) do |row|
        #{names.map { |name| rescued_call(name) }.join("\n")}
      end
    PROPS
  end

  # The zone, ActiveRecord's default_timezone, and ActiveSupport's JSON settings.
  def settings
    @settings ||= [pick("UTC", "Berlin", "London", "Kathmandu", "Monrovia", nil), pick(:utc, :utc, :utc, :local),
                   pick({}, {}, { time_precision: pick(0, 6, 12) }, *JSON_SETTINGS)]
  end

  private

  # Rails refuses some changes on top of others.
  def change_model(model, name, &)
    model.class_exec(name, &)
  rescue StandardError
    nil
  end

  def rescued_call(name) = "begin\n#{call(name)}\nrescue => e\njson.set! :#{name}_error, e.class.name\nend"

  # A reader keeps the zone of its first call, and the short way makes no call. So the zone changes only around
  # attributes that no id or cache key has read before.
  def call(name)
    zone = "'Tokyo'" unless %i[the_field1 updated_at].include?(name)
    pick("json.#{name} row.#{name}", "json.#{name}(row.itself.#{name})", "json.extract! row, :#{name}",
         "json.#{name} row, :id, :#{name}", "json.#{name} [row], :#{name}",
         *Array.new(5) { "json.#{name} #{pick("row", "row", "row.itself")}#{format(pick(*CHAINS), name)}" },
         "Time.use_zone(#{zone || "Time.zone"}) { json.#{name} row.#{name} }")
  end

  # Rails raises for the cache key of a record whose updated_at is no time.
  def odd_share(name) = name == :updated_at ? 0.01 : 0.25

  def sql_value(connection, choices, odd_share)
    return "NULL" if chance(0.1)

    DATABASE == :sqlite3 && chance(odd_share) ? pick(*ODD) : connection.quote(pick(*choices))
  end

  def chance(odds) = @random.rand < odds

  def pick(*choices) = choices.sample(random: @random)
end
