# frozen_string_literal: true

require_relative "../support/record_generator"

RSpec.describe "the law of records, over generated tables, models and views", :database do
  def with_settings(zone, default_timezone, json, &)
    database = ActiveRecord.respond_to?(:default_timezone=) ? ActiveRecord : ActiveRecord::Base
    changes = json.map { [ActiveSupport, *_1] } << [database, :default_timezone, default_timezone]
    before = changes.map { |owner, name, _| [owner, name, owner.public_send(name)] }
    changes.each { |owner, name, value| owner.public_send(:"#{name}=", value) }
    Time.use_zone(zone, &)
  ensure
    before.each { |owner, name, value| owner.public_send(:"#{name}=", value) }
  end

  needs_real_cases 0.9

  # The bytes and the keys that were stored.
  def rendered(generated)
    Rails.cache.clear
    [page(generated.view, records: generated.records), stored_keys.sort]
  end

  (1..Integer(ENV.fetch("SEEDS", 150))).each do |seed|
    it "gives the same the short way and the plain way, with seed #{seed}" do
      generated = RecordGenerator.new(seed)
      generated.create_table(ActiveRecord::Base.connection)
      with_settings(*generated.settings) do
        short = outcome { rendered(generated) }
        plain = with_config(shortcuts: false) { outcome { rendered(generated) } }
        expect(short).to eq(plain)
        count_case(short.first.is_a?(String) && short.first.match?(/"the_?[fF]ield\d":/))
      end
    ensure
      ActiveRecord::Base.connection.drop_table(generated.table, if_exists: true)
    end
  end
end
