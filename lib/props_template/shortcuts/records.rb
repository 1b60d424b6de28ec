# frozen_string_literal: true

require_relative "../rails/attribute_storage"
require_relative "column_kind"
require_relative "stock"

module Props
  # Decides what the native reader may read from a model's raw values. Anything in doubt is left to Ruby.
  class Records
    # ActiveRecord generates such methods for other columns, so one of them may stand in for the reader.
    DERIVED_NAME = /_(was|change|(in|for)_database|before_(type_cast|last_save)|to_be_saved)\z|\Asaved_change_to_/

    CACHE_KEY_METHODS = %i[
      cache_key_with_version cache_key cache_version new_record? model_name has_attribute? cache_versioning
      cache_timestamp_format updated_at_before_type_cast attribute_before_type_cast
    ].freeze

    # An instance remembers its checks, so it must not outlive one document.
    def initialize
      @readable = {}.compare_by_identity
      @kinds = ColumnKind.new
    end

    # `[column, types, set_class, row_class, kind, *details]` for the reader +name+ of +model+, or nil.
    def column_plan(model, name)
      return unless readable?(model) && !name.match?(DERIVED_NAME)

      column = AttributeStorage.column_read_by(model, name)
      types = model.attribute_types
      kind = column.is_a?(String) && types.key?(column) && @kinds.of(types[column])
      [-column, types, AttributeStorage.set_class, AttributeStorage.row_class, *kind] if kind
    end

    # What the cache keys of +model+ begin with, if the rest is the id and `updated_at` in microseconds.
    def model_cache_key(model)
      return if !readable?(model) || ENV["RAILS_CACHE_ID"] || ENV["RAILS_APP_VERSION"]
      return unless model.cache_versioning && model.cache_timestamp_format == :usec

      -model.model_name.cache_key if Stock.methods_of?(model, *CACHE_KEY_METHODS) && stock_expansion?
    end

    # The start, end and offset of the period of +zone+ at a Unix time. The offset of UTC itself is nil.
    def self.zone_period(zone, seconds)
      return unless zone.instance_of?(ActiveSupport::TimeZone)

      time = Time.at(seconds).in_time_zone(zone)
      changes = [time.period.start_transition, time.period.end_transition]
      [*changes.map { |change| change&.timestamp_value }, (time.utc_offset unless time.utc?)]
    end

    private

    # Until a model has been loaded, naming ActiveRecord::Base would load it.
    def readable?(model)
      return false unless Props.config.fast_records && model.respond_to?(:attribute_types)

      @readable[model] ||= defined?(::ActiveRecord::Base) && model < ::ActiveRecord::Base &&
                           AttributeStorage.stock_for?(model)
    end

    def stock_expansion?
      Stock.methods_of?(ActiveSupport::Cache.singleton_class, :expand_cache_key, :retrieve_cache_key)
    end
  end
end
