# frozen_string_literal: true

# What a RecordGenerator picks from.
module RecordChoices
  TIMES = ["2025-03-30 00:59:59.999600", "2025-03-30 01:00:00", "2024-10-27 00:30:00.5", "1971-01-02 03:04:05.000001",
           "2037-12-31 23:59:59", "1900-01-01 00:00:00", "1500-02-28 12:00:00", "9999-12-31 23:59:59"].freeze
  DECIMALS = %w[0 1.50 -0.07 12 9.95 1.005 2.675 0.1 100.10 999.99 -0.001].freeze
  JSON_TEXTS = ['{"z": 1.10, "a": ["</b>", null, 1e2]}', '{"a":1,"a":2}', "[]", "null", '"text"', "12", "-0", "true",
                '["12345678901234567890123"]', "[12345678901234567890123, 0.1234567890123456789012]",
                '{"\u00e9\n": {"at": "2025-01-01"}}'].freeze

  # What a view may call on a record, for one attribute.
  CHAINS = %w[
    .%s.to_i .%s&.to_i .%s.to_f .%s&.to_f .%s.to_s .%s&.to_s .%s.iso8601 .%s&.iso8601 .%s&.iso8601(3) .%s&.iso8601(9)
    .%s.utc .%s&.utc .%s&.utc&.iso8601(6) .%s&.utc.to_i .%s&.utc.to_s .%s? .%s? [:%s] ['%s'] [:%s]&.to_s
  ].freeze

  # A column's type and options, with values that every database takes.
  COLUMNS = [
    [:integer, {}, %w[0 1 2 -7 2147483647]], [:bigint, {}, %w[1 4611686018427387904 -9223372036854775807]],
    [:float, { limit: 53 }, %w[0 1.5 -2e-7 1e20 3]], [:boolean, {}, %w[0 1]],
    [:string, {}, ["", "a", "b", "</é>\"", "12"]], [:text, {}, ["a,b", "--- 1\n", "[1]", " x "]],
    *[[8, 2], [5, 0], [20, 6], [30, 20]].map { |precision, scale| [:decimal, { precision:, scale: }, DECIMALS] },
    [:decimal, {}, DECIMALS], [:date, {}, %w[2024-02-29 1582-10-04 1583-01-01 9999-12-31]],
    *[nil, 0, 3, 6].map do |precision|
      [:datetime, { precision: }, TIMES]
    end, [:json, {}, JSON_TEXTS], [:time, {}, %w[01:02:03]]
  ].freeze

  POSTGRESQL_COLUMNS = [
    [:uuid, {}, %w[A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11]], [:jsonb, {}, JSON_TEXTS],
    [:integer, { array: true }, %w[{1,2}]],
    [:timestamptz, {}, [*TIMES, "infinity"]], [:date, {}, ["infinity", "0044-03-15 BC"]], [:decimal, {}, %w[NaN 1.10]],
    [:float, {}, %w[NaN Infinity]]
  ].freeze

  # SQLite keeps any value in any column.
  ODD = ["''", "'abc'", "'t'", "'f'", "'1e3'", "1.75", "7", "-0.0", "x'ff00'", "'2025-02-30'", "'2025-02-30 00:00:00'",
         "'2025-01-01T10:00:00+02:00'", "'2025-01-01 24:00:00'", "'2025-01-01 00:00:00.1234567'", "'{bad'",
         "0.30000000000000004", "1e30", "123456789012.345"].freeze

  # Each is the body of the model, for the attribute +name+.
  MODEL_CHANGES = [
    ->(name) { define_method(name) { [super()] } },
    ->(name) { prepend(Module.new { define_method(name) { "prepended" } }) },
    ->(name) { define_attribute_methods && private(name) },
    ->(name) { define_attribute_methods && alias_method(name, :id) },
    ->(name) { alias_attribute name, :id },
    ->(name) { define_method(:_read_attribute) { |it, &block| it == name.to_s ? "read" : super(it, &block) } },
    lambda { |name|
      attribute name, Class.new(ActiveModel::Type::String) {
                        def deserialize(value) = [value.to_s.b.size]
                      }.new
    },
    *%i[string integer float boolean date datetime json].map { |type| ->(name) { attribute name, type } },
    ->(name) { attribute name, :decimal, precision: 3, scale: 1 },
    ->(name) { attribute name, :datetime, precision: 0 },
    ->(name) { ActiveRecord.version < Gem::Version.new("7.1") ? serialize(name, JSON) : serialize(name, coder: JSON) },
    ->(name) { try(:normalizes, name, with: -> { _1.to_s.upcase }) },
    *[{ low: 0, high: 1 }, { first_one: "a", again: "a" }, { on: true, off: false }].map do |values|
      ->(name) { ActiveRecord::VERSION::MAJOR < 7 ? enum(name => values) : enum(name, values) }
    end,
    ->(name) { after_find { self[name] = nil } },
    ->(name) { self.skip_time_zone_conversion_for_attributes = [name] },
    ->(name) { self.locking_column = name },
    ->(name) { define_method(:"#{name}?") { "mine" } },
    ->(_) { self.cache_versioning = false },
    ->(_) { define_method(:cache_key) { "mine/#{id}" } }
  ].freeze

  # Each gives what the view gets in place of a loaded record.
  RECORD_CHANGES = [
    ->(record, name) { record.tap { _1[name] = nil } },
    ->(record, name) { record.tap { _1[name].then { |value| value << value.dup if value.respond_to?(:push) } } },
    ->(record, name) { record.tap { _1[name].then { |value| value << "!" if value.is_a?(String) && !value.frozen? } } },
    ->(record, name) { record.tap { _1.define_singleton_method(name) { "singleton" } } },
    ->(record, _) { SimpleDelegator.new(record) },
    ->(record, _) { record.dup },
    ->(record, _) { record.tap(&:changed?) },
    ->(record, _) { record.tap(&:inspect) },
    ->(record, _) { record.tap(&:attributes).freeze },
    ->(record, _) { record.becomes(record.class.superclass) }
  ].freeze
end
